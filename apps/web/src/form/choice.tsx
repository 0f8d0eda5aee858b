import type { Path, Schema } from './schema.js';

export interface FieldProps {
  schema: Schema;
  path: Path;
  value: unknown;
  onChange: (value: unknown) => void;
}

export interface InputProps extends FieldProps {
  label: string;
  /** It may be left empty. */
  optional?: boolean;
  /** Ties the control to its label and its fault. */
  aria: { id: string; 'aria-invalid': boolean; 'aria-describedby': string };
}

type Option = readonly [value: unknown, label: string];

export function Choice({
  options,
  value,
  onChange,
  optional,
  aria,
}: InputProps & { options: readonly Option[] }) {
  const known: readonly Option[] = optional ? [[undefined, '–'], ...options] : options;
  const stranger = value ? JSON.stringify(value).slice(0, 24) : 'Choose…';
  const all = known.some(([option]) => option === value) ? known : [[value, stranger] as const, ...known];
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
