import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useContext, useEffect, useRef } from 'react';
import { flushSync } from 'react-dom';
import { upload, type UploadQuery } from '../api/client.js';
import { useDatasets } from '../api/queries.js';
import { short } from '../ui/format.js';
import { Problem } from '../ui/states.js';
import { Choice, type InputProps } from './choice.js';
import { WholeSpec } from './context.js';
import { kindAt, type DatasetKind } from './dataset-kinds.js';
import { valueAt, type Spec } from './paths.js';
import type { Path } from './schema.js';

const READING_OPTIONS = [
  ...['dateOrder', 'decimalMark', 'encoding', 'sheet', 'member'],
  ...['columns', 'constants', 'codes', 'select'],
];

/** A file is checked on its upload, so it must be read as the run will read it. */
function queryFor(spec: Spec, path: Path, kind: DatasetKind, name: string): UploadQuery {
  const holder = path.at(-1) === 'file' ? valueAt(spec, path.slice(0, -1)) : {};
  const options: Spec = {
    ...Object.fromEntries(READING_OPTIONS.map((key) => [key, valueAt(holder, [key])])),
    ...(kind === 'portfolio' && { valuationDate: spec.valuationDate, products: spec.products }),
  };
  const written = Object.entries(options)
    .filter(([, value]) => value)
    .map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)] as const);
  return { ...Object.fromEntries(written), kind, name };
}

/** A stored file, or a new one. */
export function FileChoice(props: InputProps) {
  const { path, value, label } = props;
  const [kind, spec, client] = [kindAt(path), useContext(WholeSpec), useQueryClient()];
  const datasets = (useDatasets().data ?? []).filter(
    (dataset) => (!dataset.removed && (!kind || dataset.kind === kind)) || dataset.id === value,
  );
  // The rest of the form may change while a file is on its way.
  const onChange = useRef(props.onChange);
  useEffect(() => void (onChange.current = props.onChange));
  const { mutate, isPending, error } = useMutation({
    mutationFn: (file: File) => upload(file, queryFor(spec, path, kind as DatasetKind, file.name)),
    onSuccess: () => client.invalidateQueries({ queryKey: ['datasets'] }),
  });
  // Two uploads may end together, and the second must change the form that the first has left.
  const send = (file?: File): void =>
    file && mutate(file, { onSuccess: ({ id }) => flushSync(() => onChange.current(id)) });
  const none = path.at(-1) === 'mortality' ? [['none', 'None'] as const] : [];
  return (
    <>
      <Choice
        {...props}
        options={[...datasets.map(({ id, name }) => [id, `${name} · ${short(id)}`] as const), ...none]}
      />
      {kind && (
        <label className="button">
          {isPending ? 'Reading…' : 'Upload'}
          <input
            type="file"
            className="unseen"
            aria-label={`Upload ${label}`}
            disabled={isPending}
            onChange={({ target }) => (send(target.files?.[0]), (target.value = ''))}
          />
        </label>
      )}
      <Problem error={error} />
    </>
  );
}
