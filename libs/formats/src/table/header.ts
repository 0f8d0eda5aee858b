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
}

const PERCENT = /[([]\s?(?:in )?(?:%|per ?cent|pct)\s?[)\]]|(?:\bin )?%$|[ _](?:in )?(?:per ?cent|pct)$/i;

/** Drops what does not tell one header from another: case, spacing, and joining or invisible marks. */
export const keyOf = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\p{Pd}\p{Cf}]|\.(?!\d)|^#/gu, '');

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
  isHeader(columns: readonly Column[]): boolean;
}
