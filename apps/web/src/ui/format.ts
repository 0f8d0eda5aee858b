import type { Fault, Run } from '../api/client.js';

export type Format = (value: number) => string;

export const decimal =
  (digits: number): Format =>
  (value) =>
    value
      .toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits })
      .replace(/^-([0.]+)$/, '$1');

export const whole = decimal(0);
export const cents = decimal(2);
export const percent = (value: number, digits = 1): string => `${decimal(digits)(100 * value)}%`;
export const level = (value: number | string): string => `${+(100 * Number(value)).toFixed(4)}%`;
export const compact: Format = (value) =>
  value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 4 });
export const significant: Format = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 6 });
export const fact = (value: string | number): string =>
  typeof value === 'string' ? value : Math.abs(value) >= 1000 ? whole(value) : significant(value);
export const describeFault = ({ file, row, column, path, cause }: Fault): string =>
  [[file, row && `row ${row}`, column && `column ${column}`, path].filter(Boolean).join(', '), cause]
    .filter(Boolean)
    .join(': ');
export const instant = (iso: string | null): string =>
  iso ? `${iso.slice(0, 19).replace('T', ' ')} UTC` : '';
export const short = (id: string): string => id.slice(0, 8);

/** "riderFees" as "Rider fees". */
export const words = (key: string): string =>
  key
    .replace(/([a-z])([A-Z])/g, (_, a: string, b: string) => `${a} ${b.toLowerCase()}`)
    .replaceAll('-', ' ')
    .replace(/^./, (first) => first.toUpperCase());

export const valuationDateOf = ({ spec }: Run): string =>
  typeof spec.valuationDate === 'string' ? spec.valuationDate : '';
export const entityOf = ({ spec }: Run): string => (spec.entity as { name?: string } | undefined)?.name ?? '';
/** Until somebody names it, a run goes by its kind and its main input. */
export const nameOf = (run: Run): string =>
  run.name ?? [words(run.kind), run.inputs.at(0)?.fileName].filter(Boolean).join(' of ');
export const describeRun = (run: Run): string =>
  [run.name ?? words(run.kind), valuationDateOf(run), short(run.runId)].filter(Boolean).join(' · ');
