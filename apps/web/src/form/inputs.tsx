// The controls at the leaves of the form.
import { useState } from 'react';
import { useCompletedRuns } from '../api/queries.js';
import { describeRun } from '../ui/format.js';
import { Choice, type InputProps } from './choice.js';
import { FileChoice } from './file-choice.js';
import type { Schema } from './schema.js';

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
function Typed({ schema, path, value, onChange, optional, aria }: InputProps) {
  const parse = (text: string): unknown => {
    if (optional && text === '') return undefined;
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
  if (path[0] === 'commentary') return <textarea {...shared} rows={4} cols={60} />;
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

const RunChoice = (props: InputProps & { kinds: readonly string[] }) => (
  <Choice
    {...props}
    options={(useCompletedRuns(props.kinds.length === 1 ? props.kinds[0] : undefined).data ?? [])
      .filter(({ kind }) => props.kinds.includes(kind))
      .map((run) => [run.runId, describeRun(run)])}
  />
);

const EARLIER_RUNS = new Map<unknown, string[]>([
  ['previous', ['quarter']],
  ['calibration', ['calibration']],
  ['run', ['capital', 'quarter']],
]);

export function Input(props: InputProps) {
  const { schema, path, value, onChange, aria } = props;
  const kinds = schema.type === 'string' ? EARLIER_RUNS.get(path.at(-1)) : undefined;
  if (kinds) return <RunChoice {...props} kinds={kinds} />;
  if (schema.format === 'dataset') return <FileChoice {...props} />;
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
