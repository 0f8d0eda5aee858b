// A curve on each row, under its terms: the layouts of the US Treasury and the Bank of England.
import type { QuotedCurve } from '#market';
import { CellReader } from '../table/cells.js';
import { isoDate } from '../table/dates.js';
import type { Row } from '../table/grid.js';
import type { Column } from '../table/header.js';
import { numberReadings } from '../table/numbers.js';
import type { Table } from '../table/table.js';
import type { Trace } from '../trace.js';
import { kindInTitle, OTHER_COMPOUNDING } from './curve-kind.js';

const MOST_DAYS = 30_000;
const TENOR = /^(\d+(?:\.\d+)?)(?:(m|mo|months?)|y|yr|years?)$/;
/** The Bank of England heads its dates with the unit of the terms beside them. */
const BANK_CORNER = /^(?:years|(months)):$/;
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

type Quoting = Pick<QuotedCurve, 'type' | 'compounding'> & { readonly paymentsPerYear?: 2 | 4 | 12 };

const cornerOf = (columns: readonly Column[]): Column | undefined =>
  columns.find(({ key }) => BANK_CORNER.test(key));

function tenorsOf(columns: readonly Column[]): Tenor[] {
  const corner = BANK_CORNER.exec(cornerOf(columns)?.key ?? '');
  return columns.flatMap((column) => {
    const { point, comma } = corner ? numberReadings(column.name) : {};
    const [, written, inMonths = corner?.[1]] = TENOR.exec(column.key) ?? [];
    // No term has thousands, so a comma in one is a decimal mark.
    const count = (column.name.includes(',') ? comma : point) ?? +written;
    return count > 0 && count <= 1200 ? [{ column, months: inMonths ? count : 12 * count }] : [];
  });
}

export const isDailyCurves = (columns: readonly Column[]): boolean =>
  tenorsOf(columns).length >=
  (cornerOf(columns) ? 1 : columns.some(({ key }) => key === 'date') ? 3 : Infinity);

/** What the title says, or else what the publisher of this layout does. */
function quotingOf(table: Table, publisher?: 'Treasury' | 'Bank'): Quoting {
  const { holds, compounding, frequency } = kindInTitle(table);
  const usual = publisher && { Treasury: 'par' as const, Bank: 'zero' as const }[publisher];
  const type = holds ?? (compounding === 'continuous' ? 'zero' : usual);
  if (type === 'par' || type === 'swap') {
    const paymentsPerYear =
      frequency || (publisher === 'Treasury' && type === 'par' && !compounding ? 2 : undefined);
    return { type, ...(paymentsPerYear && { paymentsPerYear }) };
  }
  if (type === undefined)
    table.headerFault(
      'the file does not say what its rates are; put "zero rates", "par yields" or "swap rates" in a title above the header',
    );
  else if (type !== 'zero')
    table.headerFault(
      `the title says that these are ${type === 'forward' ? 'forward rates' : 'discount factors'}; a curve for each day must be of zero, par or swap rates`,
    );
  else if (frequency !== undefined) table.headerFault(OTHER_COMPOUNDING);
  else if (!holds && !compounding)
    table.warnings.add({
      cause:
        "the table is set out like the Bank of England's, so it is read as continuously compounded spot rates in per cent",
    });
  const stated = compounding ?? (publisher === 'Bank' ? 'continuous' : undefined);
  return stated ? { compounding: stated } : {};
}

/** A curve for each day, named by its date, the latest first. */
export async function readDailyCurves(table: Table, trace: Trace): Promise<(QuotedCurve & Quoting)[]> {
  const corner = cornerOf(table.columns);
  const dateColumn = (corner ?? table.column('date')) as Column;
  table.readAs.set(dateColumn, 'date');
  const tenors = tenorsOf(table.columns).sort((a, b) => a.months - b.months);
  const columns = tenors.map(({ column }) => column);
  // Other publishers' curves need not be par yields in per cent, so the Treasury's own "Yr" is looked for.
  const publisher = corner ? 'Bank' : columns.some(({ key }) => key.endsWith('yr')) ? 'Treasury' : undefined;
  const quoting = quotingOf(table, publisher);
  const isTreasury = publisher === 'Treasury' && quoting.type === 'par';
  trace.layout = isTreasury
    ? "the US Treasury's daily par yields"
    : corner
      ? "the Bank of England's curves"
      : 'a curve for each day';
  for (const other of table.figureColumns([dateColumn, ...columns])) table.skip(other, 'it is not a tenor');
  tenors.forEach(({ column, months }, i) => {
    if (months === tenors[i - 1]?.months) table.headerFault('the tenor is repeated', column);
  });
  const cells = new CellReader(table, { numbers: columns, dates: [dateColumn] });
  const rowOfDate = new Map<string, number>();
  const slid: { row: Row; column: Column }[] = [];
  const usualUnit = table.says.rateUnit ?? (publisher ? -2 : 0);

  const curves = (await cells.rows(MOST_DAYS)).flatMap((row) => {
    const filled = tenors.filter(({ column }) => !NO_YIELD.test(cells.text(row, column)));
    // The Bank's sheets have rows for holidays and for a formula, and those of the short end give the terms twice.
    if (corner && (filled.length === 0 || BANK_CORNER.test(cells.text(row, corner).toLowerCase()))) return [];
    const day = cells.require(row, dateColumn) ? cells.date(row, dateColumn) : undefined;
    if (!day || filled.length === 0) return [];
    const name = isoDate(day);
    const blank = filled.length < tenors.length ? tenors.find((tenor, i) => filled[i] !== tenor) : undefined;
    if (blank) cells.warn(row, blank.column, "a tenor with no yield is left out of that day's curve");
    if (rowOfDate.has(name)) cells.fault(row, dateColumn, `${name} is also on row ${rowOfDate.get(name)}`);
    rowOfDate.set(name, row.number);
    const early = isTreasury && filled.find(({ months }) => name < (FIRST_PUBLISHED.get(months) ?? ''));
    if (early && filled.at(-1) !== tenors.at(-1)) slid.push({ row, column: early.column });
    const rates = filled.map(({ column }) => {
      const rate = cells.ratio(row, column, usualUnit) ?? 0;
      const what = isTreasury
        ? 'a Treasury yield'
        : `a yield that is read${usualUnit ? '' : '; if the rates are per cent, say so in the title'}`;
      if (rate < -0.05 || rate > 0.25)
        cells.fault(row, column, `${+(100 * rate).toPrecision(12)}% is not ${what}`);
      return rate;
    });
    return [{ name, terms: filled.map(({ months }) => months / 12), rates, ...quoting }];
  });
  if (slid.length > 0) {
    const cause =
      'the Treasury did not publish this tenor on that day, and the last column is empty, so the yields have slid ' +
      `left under the wrong headers (${slid.length} such rows); download each year's file on its own`;
    cells.fault(slid[0].row, slid[0].column, cause);
  }
  if (table.faults.count === 0 && curves.length === 0) table.headerFault('there are no yields');
  // A whole curve below 0.2%, out to ten years, is far likelier to be in decimals than to be real.
  const allTiny = curves.every(
    ({ terms, rates }) => terms[terms.length - 1] >= 10 && rates.every((rate) => rate < 0.002),
  );
  if (table.faults.count === 0 && publisher && !table.says.rateUnit && allTiny)
    table.headerFault(
      `${isTreasury ? "the Treasury's yields" : 'the yields of this layout'} are per cent, but these are all below 0.2; write 5.12 or 5.12%, not 0.0512`,
    );
  table.faults.throwIfAny();
  return curves.sort((a, b) => (a.name < b.name ? 1 : -1));
}
