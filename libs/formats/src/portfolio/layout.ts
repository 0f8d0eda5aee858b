import { nearest } from '#errors';
import type { Policy } from '#policy';
import type { CalendarDate } from '../table/dates.js';
import { keyOf, type Column } from '../table/header.js';
import type { Table } from '../table/table.js';
import type { Fields } from '../fields.js';

export type Contract = Omit<Policy, 'id' | 'row' | 'labels'>;

/** One way to set out an in-force file, matched to a table's columns. */
export interface Layout {
  readonly id?: Column;
  readonly numbers: readonly (Column | undefined)[];
  readonly dates: readonly (Column | undefined)[];
  /** The column that states the valuation date, if there is one. */
  readonly currentDate?: Column;
  readonly labels: readonly Column[];
  /** The columns that a run may name or find fault with later, by our names for them. */
  readonly checkedLater: Readonly<Record<string, Column | undefined>>;
  /** The columns of `standard` that it works out from others. */
  readonly implied: readonly string[];
  /** The products' own columns, which a run may group and select by. On another product's row, one is a label. */
  readonly terms?: readonly { readonly name: string; readonly column?: Column }[];
  /**
   * The result is of use only if the row added no fault and `valuationDate` is given. With `commonOnly`, the columns of
   * `standard` need not be read.
   */
  contract(fields: Fields, valuationDate: CalendarDate | undefined, commonOnly?: boolean): Contract;
  /** After the last row. */
  finish?(): void;
}

/** Each name's column, where the table has it. */
export function columnsNamed<Name extends string>(
  table: Table,
  names: readonly Name[],
): Partial<Record<Name, Column>> {
  return Object.fromEntries(names.map((name) => [name, table.column(keyOf(name))])) as Partial<
    Record<Name, Column>
  >;
}

export function requireColumn(table: Table, ...names: readonly string[]): void {
  if (table.columns.some(({ key }) => names.some((name) => keyOf(name) === key))) return;
  const near = names
    .map((name) => table.columns.find(({ header }) => meantFor(header, [name])))
    .find(Boolean);
  table.headerFault(
    `there is no ${names.join(' or ')} column${near ? `; is "${near.header}" meant for it?` : ''}`,
  );
}

/** The name that a header looks like a misspelling of, or like with a unit or a word added. */
function meantFor(header: string, names: readonly string[]): string | undefined {
  const key = keyOf(header.slice(0, 80));
  const long = names.filter((name) => name.length > 5);
  const short = names.filter((name) => name.length <= 5);
  const words = (text: string): string =>
    text
      .toLowerCase()
      .split(/[^a-z]+/)
      .sort()
      .join('');
  return (
    long.find((name) => key.includes(keyOf(name)) || words(name) === words(header)) ??
    nearest(key, long) ??
    // Two edits would turn "agent" into "age" and "country" into "count".
    short.find((name) => oneSlipFrom(key, name) || words(header.replace(/\(.*\)|^policy/i, '')) === name)
  );
}

function oneSlipFrom(word: string, name: string): boolean {
  const without = (text: string): string[] => [...text].map((_, i) => text.slice(0, i) + text.slice(i + 1));
  const shorter = without(name);
  return shorter.includes(word) || without(word).some((part) => part === name || shorter.includes(part));
}

/** Warns of labels that may have been meant as columns of the layout, whose values would then be missed. */
export function warnOfLookalikes(table: Table, labels: readonly Column[], names: readonly string[]): void {
  const absent = names.filter((name) => !table.columns.some(({ key }) => key === keyOf(name)));
  for (const { header } of labels) {
    const name = meantFor(header, absent);
    if (name)
      table.warnings.add({
        column: header,
        cause: `this is kept as a label and not valued; did you mean "${name}"?`,
      });
  }
}
