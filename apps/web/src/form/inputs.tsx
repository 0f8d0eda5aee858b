// The controls at the leaves of the form.
import { useState } from 'react';
import { useCompletedRuns, useDatasets } from '../api/queries.js';
import { describeRun, short } from '../ui/format.js';
import { kindAt } from './dataset-kinds.js';
import type { Path, Schema } from './schema.js';

export interface InputProps {
  schema: Schema;
  path: Path;
  value: unknown;
  onChange: (value: unknown) => void;
  /** Ties the control to its label and its fault. */
  aria: { id: string; 'aria-invalid': boolean; 'aria-describedby': string };
}

const isNumber = (schema?: Schema): boolean => schema?.type === 'number' || schema?.type === 'integer';
const itemOf = (schema?: Schema): Schema | undefined => schema?.items || schema?.prefixItems?.[0];
const isPlainList = (schema?: Schema): boolean =>
  schema?.type === 'array' && (isNumber(itemOf(schema)) || itemOf(schema)?.type === 'string');
const isMatrix = (schema: Schema): boolean => isPlainList(itemOf(schema)) && isNumber(itemOf(itemOf(schema)));
export const isLeaf = (schema: Schema): boolean =>
  schema.type !== 'object' && (schema.type !== 'array' || isPlainList(schema) || isMatrix(schema));

// Text that is no number goes to the server as it is, which then names the field.
const toNumber = (text: string): unknown =>
  text.trim() === '' ? null : Number.isFinite(Number(text)) ? Number(text) : text;
const toList = (text: string, item?: Schema): unknown[] =>
  text
    .split(isNumber(item) ? /[,\s]+/ : ',')
    .map((part) => part.trim())
    .filter(Boolean)
    .map((part) => (isNumber(item) ? toNumber(part) : part));

function toText(value: unknown): string {
  if (Array.isArray(value)) return value.map(toText).join(Array.isArray(value[0]) ? '\n' : ', ');
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

/** Keeps what was typed, such as "0.", for as long as it still means the value. */
function Typed({ schema, value, onChange, aria }: InputProps) {
  const parse = (text: string): unknown => {
    if (isMatrix(schema))
      return text
        .split('\n')
        .map((line) => toList(line, { type: 'number' }))
        .filter((row) => row.length > 0);
    return schema.type === 'array' ? toList(text, itemOf(schema)) : isNumber(schema) ? toNumber(text) : text;
  };
  const [typed, setTyped] = useState(toText(value));
  const shared = {
    ...aria,
    value: JSON.stringify(parse(typed)) === JSON.stringify(value) ? typed : toText(value),
    onChange({ target }: { target: { value: string } }) {
      setTyped(target.value);
      onChange(parse(target.value));
    },
  };
  if (isMatrix(schema))
    return (
      <textarea
        {...shared}
        rows={Math.max(2, shared.value.split('\n').length)}
        cols={44}
        placeholder="One row a line"
      />
    );
  if (isNumber(schema)) return <input {...shared} className="figure" inputMode="decimal" size={12} />;
  const choices = itemOf(schema)?.enum?.join(', ');
  return (
    <input
      {...shared}
      type={schema.format === 'date' ? 'date' : 'text'}
      size={schema.type === 'array' ? 44 : 24}
      title={choices}
      placeholder={schema.type === 'array' ? (choices ?? 'Separated by commas') : undefined}
    />
  );
}

function Choice({
  options,
  value,
  onChange,
  aria,
}: InputProps & { options: readonly (readonly [unknown, string])[] }) {
  const all = options.some(([option]) => option === value)
    ? options
    : [[value, value ? toText(value).slice(0, 24) : 'Choose…'] as const, ...options];
  return (
    <select
      {...aria}
      value={all.findIndex(([option]) => option === value)}
      onChange={({ target }) => onChange(all[Number(target.value)][0])}
    >
      {all.map(([, label], i) => (
        <option key={i} value={i}>
          {label}
        </option>
      ))}
    </select>
  );
}

function DatasetChoice(props: InputProps) {
  const kind = kindAt(props.path);
  const datasets = (useDatasets().data ?? []).filter(
    (dataset) => !kind || dataset.kind === kind || dataset.id === props.value,
  );
  const none = props.path.at(-1) === 'mortality' ? [['none', 'None'] as const] : [];
  return (
    <Choice
      {...props}
      options={[...datasets.map(({ id, name }) => [id, `${name} · ${short(id)}`] as const), ...none]}
    />
  );
}

const RunChoice = (props: InputProps & { kind: string }) => (
  <Choice
    {...props}
    options={(useCompletedRuns(props.kind).data ?? []).map((run) => [run.runId, describeRun(run)])}
  />
);

const EARLIER_RUNS: Partial<Record<string, string>> = { previous: 'quarter', calibration: 'calibration' };

export function Input(props: InputProps) {
  const { schema, path, value, onChange, aria } = props;
  const kind = schema.type === 'string' ? EARLIER_RUNS[path[path.length - 1]] : undefined;
  if (kind) return <RunChoice {...props} kind={kind} />;
  if (schema.format === 'dataset') return <DatasetChoice {...props} />;
  if (schema.const !== undefined) return null;
  if (schema.enum)
    return <Choice {...props} options={schema.enum.map((option) => [option, String(option)])} />;
  if (schema.type === 'boolean')
    return (
      <input
        {...aria}
        type="checkbox"
        checked={value === true}
        onChange={({ target }) => onChange(target.checked)}
      />
    );
  return <Typed {...props} />;
}
