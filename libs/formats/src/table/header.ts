import { nameKey } from '#errors';
import { textOf, type Row } from './grid.js';
import { unescapeFormula } from '../csv-writer.js';

export interface Column {
  readonly index: number;
  /** As written. */
  readonly header: string;
  /** The header without its per-cent sign. */
  readonly name: string;
  /** The name as it is matched; '' where the column has none. */
  readonly key: string;
  /** The header says that the figures are per cent. */
  readonly percent: boolean;
  /** The user gave it this name, in a mapping or as a constant. */
  readonly stated?: boolean;
}

const PERCENT = /[([]\s?(?:in )?(?:%|per ?cent|pct)\s?[)\]]|(?:\bin )?%$|[ _](?:in )?(?:per ?cent|pct)$/i;

export const keyOf = nameKey;

export function columnsOf(row: Row): Column[] {
  return row.cells.map((cell, index) => {
    const header = unescapeFormula(textOf(cell));
    const name = header.replace(PERCENT, '').trim() || header;
    return { index, header, name, key: keyOf(name), percent: PERCENT.test(header) };
  });
}

/** How a reader knows its table. */
export interface TableShape {
  /** Completes "expected a header row with …". */
  readonly expected: string;
  /** Our names for its columns. */
  readonly fields: readonly string[];
  /** The units that a header of this table may hold, and so a row of units too. */
  readonly unitsInHeader?: RegExp;
  isHeader(columns: readonly Column[]): boolean;
  /** Whether a column may be given this name, which is not among `fields`. */
  accepts?(name: string): boolean;
  /** Our name for a column that has a common other one. `keys` are those of the whole header. */
  synonym?(column: Column, keys: ReadonlySet<string>): string | undefined;
}
