import { nameKey } from '#errors';
import { textOf, type Row } from './grid.js';
import { unescapeFormula } from '../csv-writer.js';
import { statementOf, type Statement } from './statements.js';
import { unitOf } from './units.js';

export interface Column {
  readonly index: number;
  /** As written. */
  readonly header: string;
  /** The header without its per-cent sign or other scale. */
  readonly name: string;
  /** The name as it is matched; '' where the column has none. */
  readonly key: string;
  /** The header says that the figures are per cent. */
  readonly percent: boolean;
  /** The user gave it this name, in a mapping or as a constant. */
  readonly stated?: boolean;
  /** What the header says of its unit and period. A constant has no header. */
  readonly says?: Statement;
  /** Where its codes are replaced: the place of the file's own cells. */
  readonly origin?: number;
}

/** That of any name in a specification. */
const LONGEST_HEADER = 1024;

const PERCENT = /[([]\s?(?:in )?(?:%|per ?cent|pct)\s?[)\]]|(?:\bin )?%$|[ _](?:in )?(?:per ?cent|pct)$/i;

const SCALE = /[([][^()[\]]{1,30}[)\]]$|(?<=fee|rate|rollup)[ _]bps?$/i;

/** Brackets that say more than a scale, such as a period, are still part of the name. */
const withoutScale = (end: string): string => (unitOf(end.replace(/^[ _]/, '')) === 'scale' ? '' : end);

export const keyOf = nameKey;

export function columnsOf(row: Row): Column[] {
  return row.cells.map((cell, index) => {
    const header = unescapeFormula(textOf(cell).slice(0, LONGEST_HEADER));
    const bare = header.replace(PERCENT, '');
    const says = /[\p{L}(‰']/u.test(header) ? statementOf(header) : {};
    const name =
      ((says.rateUnit ?? says.moneyUnit) ? bare.replace(SCALE, withoutScale) : bare).trim() || header;
    return { index, header, name, key: keyOf(name), percent: PERCENT.test(header), says };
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
  /** Every column that is not read is kept, so none may be damaged. */
  readonly keepsLabels?: boolean;
  /** The file's first rows, with a header that is spread over several of them brought onto its last. */
  unstack?(rows: readonly Row[]): readonly Row[];
  isHeader(columns: readonly Column[]): boolean;
  /** Whether a column may be given this name, which is not among `fields`. */
  accepts?(name: string): boolean;
  /** Our name for a column that has a common other one. `keys` are those of the whole header. */
  synonym?(column: Column, keys: ReadonlySet<string>): string | undefined;
}
