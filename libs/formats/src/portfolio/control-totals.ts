import type { Cell } from '../table/grid.js';
import { parseNumber } from '../table/numbers.js';
import type { Table } from '../table/table.js';

/** The columns whose sum means something. */
const ADDITIVE =
  /^(?:count|account_value|fund_.+|\w+_base|withdrawal_balance|surrender_floor|gbAmt|FundValue\d+)$/;

/** Holds a book to its own row of totals, which shows rows that were lost or added since it was written. */
export async function checkControlTotals(table: Table): Promise<void> {
  const { totals, rows: count } = table.found;
  if (!totals || table.options.select) return;
  const mark = table.options.decimalMark ?? table.found.decimalMark ?? 'point';
  const figure = (cell: Cell = ''): number | undefined =>
    typeof cell === 'object' ? cell.value : parseNumber(cell, mark);
  const checks = table.columns.flatMap((column) => {
    const stated = figure(totals.cells[column.index]);
    return stated !== undefined && ADDITIVE.test(table.readAs.get(column) ?? '')
      ? [{ column, stated, sum: 0 }]
      : [];
  });
  if (checks.length === 0) return;
  for await (const rows of table.body())
    for (const { cells } of rows)
      for (const check of checks) check.sum += figure(cells[check.column.index]) ?? 0;
  for (const { column, stated, sum } of checks) {
    // The total may be rounded to a unit and each row to a cent, whose errors grow with the root of their number.
    if (Math.abs(stated - sum) <= 0.5 + 0.02 * Math.sqrt(count) + 1e-12 * sum) continue;
    table.warnings.add({
      row: totals.number,
      column: column.header,
      cause: `the total is ${stated}, but the rows sum to ${+sum.toFixed(2)}; are some rows missing?`,
    });
  }
}
