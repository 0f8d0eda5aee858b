// A scenario file's own yield curves: columns of zero rates, such as zero_1, spot 10y or zero_6m.
import { log1p } from '#numerics';
import { Fields } from '../fields.js';
import type { CellReader } from '../table/cells.js';
import type { Row } from '../table/grid.js';
import type { Column } from '../table/header.js';
import type { Table } from '../table/table.js';

const ZERO_RATE =
  /^\s*(?:zero|spot)(?:[\s_-]*rate)?[\s_-]*(\d+(?:\.\d+)?)[\s_-]*(?:(m|months?)|y|years?)?\s*(?:[([].*)?$/i;

/** By rising term. */
export function zeroRateColumns(
  table: Table,
  columns: readonly Column[],
): { column: Column; term: number }[] {
  const found = columns
    .flatMap((column) => {
      const [, count, months] = ZERO_RATE.exec(column.header) ?? [];
      return count ? [{ column, term: Number(count) / (months ? 12 : 1) }] : [];
    })
    .sort((a, b) => a.term - b.term);
  found.forEach(({ column, term }, i) => {
    if (term === 0) table.headerFault('a zero rate needs a term above zero', column);
    else if (term === found[i - 1]?.term)
      table.headerFault(`another column has the zero rate for ${term} years`, column);
  });
  return found;
}

/** Annually compounded in the file, unless its header says that it is continuous; continuous here. */
export function readZeroRate(cells: CellReader, row: Row, column: Column): number | undefined {
  const fields = new Fields(cells, row);
  const rate = fields.require(column)
    ? fields.rate(column, { usual: 0.9, negativeAllowed: true })
    : undefined;
  return rate === undefined || /contin/i.test(column.header) ? rate : log1p(rate);
}
