import type { QuotedCurve } from '#market';
import { CellReader } from '../table/cells.js';
import { isoDate } from '../table/dates.js';
import type { Row } from '../table/grid.js';
import type { Column } from '../table/header.js';
import type { Table } from '../table/table.js';

const MOST_DAYS = 30_000;
const TENOR = /^(\d+(?:\.\d+)?)(?:(mo|months?)|yr|years?)$/;
/** The day on which the Treasury first published each of its newer bills' yields, by months of term. */
const FIRST_PUBLISHED = new Map([
  [1, '2001-07-31'],
  [1.5, '2025-02-18'],
  [2, '2018-10-16'],
  [4, '2022-10-19'],
]);
const NO_YIELD = /^(?:|#?n\/?a|nd)$/i;

interface Tenor {
  readonly column: Column;
  readonly months: number;
}

const tenorsOf = (columns: readonly Column[]): Tenor[] =>
  columns.flatMap((column) => {
    const [, count, inMonths] = TENOR.exec(column.key) ?? [];
    return +count > 0 && +count <= 1200 ? [{ column, months: inMonths ? +count : 12 * +count }] : [];
  });

/** Other publishers' daily curves need not be par yields in per cent, so the Treasury's own "Yr" is looked for. */
export const isTreasury = (columns: readonly Column[]): boolean =>
  columns.some(({ key }) => key === 'date') &&
  tenorsOf(columns).length >= 3 &&
  columns.some(({ key }) => key.endsWith('yr'));

/** The US Treasury's daily par yields: a curve for each day, named by its date, the latest first. */
export async function readTreasury(table: Table): Promise<(QuotedCurve & { paymentsPerYear: 2 })[]> {
  const dateColumn = table.column('date');
  const tenors = tenorsOf(table.columns).sort((a, b) => a.months - b.months);
  const columns = tenors.map(({ column }) => column);
  for (const other of table.figureColumns([dateColumn, ...columns])) table.skip(other, 'it is not a tenor');
  tenors.forEach(({ column, months }, i) => {
    if (months === tenors[i - 1]?.months) table.headerFault('the tenor is repeated', column);
  });
  const cells = new CellReader(table, { numbers: columns, dates: [dateColumn] });
  const rowOfDate = new Map<string, number>();
  const slid: { row: Row; column: Column }[] = [];

  const curves = (await cells.rows(MOST_DAYS)).flatMap((row) => {
    const day = cells.require(row, dateColumn) ? cells.date(row, dateColumn) : undefined;
    const filled = tenors.filter(({ column }) => !NO_YIELD.test(cells.text(row, column)));
    if (!day || filled.length === 0) return [];
    const name = isoDate(day);
    const blank = tenors.find((tenor) => !filled.includes(tenor));
    if (blank) cells.warn(row, blank.column, "a tenor with no yield is left out of that day's curve");
    if (rowOfDate.has(name)) cells.fault(row, dateColumn, `${name} is also on row ${rowOfDate.get(name)}`);
    rowOfDate.set(name, row.number);
    const early = filled.find(({ months }) => name < (FIRST_PUBLISHED.get(months) ?? ''));
    if (early && filled.at(-1) !== tenors.at(-1)) slid.push({ row, column: early.column });
    const rates = filled.map(({ column }) => {
      const rate = cells.rate(row, column, -2) ?? 0;
      if (rate < -0.05 || rate > 0.25)
        cells.fault(row, column, `${+(100 * rate).toPrecision(12)}% is not a Treasury yield`);
      return rate;
    });
    return [
      {
        name,
        terms: filled.map(({ months }) => months / 12),
        rates,
        type: 'par' as const,
        paymentsPerYear: 2 as const,
      },
    ];
  });
  if (slid.length > 0) {
    const cause =
      'the Treasury did not publish this tenor on that day, and the last column is empty, so the yields have slid ' +
      `left under the wrong headers (${slid.length} such rows); download each year's file on its own`;
    cells.fault(slid[0].row, slid[0].column, cause);
  }
  if (table.faults.count === 0 && curves.length === 0) table.headerFault('there are no yields');
  // Its ten-year yield has never been below 0.5%.
  else if (
    table.faults.count === 0 &&
    curves.every(({ terms, rates }) => terms[terms.length - 1] >= 10 && rates.every((rate) => rate < 0.002))
  )
    table.headerFault(
      "the Treasury's yields are per cent, but these are all below 0.2; write 5.12 or 5.12%, not 0.0512",
    );
  table.faults.throwIfAny();
  return curves.sort((a, b) => (a.name < b.name ? 1 : -1));
}
