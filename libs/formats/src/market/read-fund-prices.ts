import type { FundPricesFile } from '#market';
import { Fields } from '../fields.js';
import type { ReadingOptions } from '../options.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import { isoDate } from '../table/dates.js';
import { keyOf, type TableShape } from '../table/header.js';
import { openTable } from '../table/open.js';
import { wordsOf } from '../table/statements.js';
import { quoted } from '../warnings.js';

const DATE_KEYS = ['date', 'pricedate', 'valuationdate', 'navdate'];
const FUND_KEYS = ['fund', 'fundid', 'fundcode', 'fundname', 'index'];
const PRICE_KEYS = ['price', 'unitprice', 'nav', 'level'];
const MOST_ROWS = 200_000;

const FUND_PRICES: TableShape = {
  expected: 'date and a column of prices for each fund, or date, fund and price',
  fields: ['date', 'fund', 'price'],
  accepts: () => true,
  isHeader: (columns) =>
    columns.some(({ key }) => DATE_KEYS.includes(key)) &&
    columns.filter(({ key }) => key !== '').length >= 2 &&
    !columns.some(({ name }) => /^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}$/.test(name)),
};

/** A column for each fund or index, or a row for each date and fund. An empty cell is a day with no price. */
export async function readFundPrices(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<FundPricesFile>> {
  const table = await openTable(source, FUND_PRICES, options);
  const date = table.column(...DATE_KEYS);
  const price = table.column(...PRICE_KEYS);
  const fund = price && table.column(...FUND_KEYS);
  const priceColumns = price ? [price] : table.figureColumns([date]);
  if (price && !fund)
    table.headerFault('beside a column of prices, a column "fund" must say whose they are', price);
  if (priceColumns.length === 0) table.headerFault('there is no column of prices');
  for (const column of priceColumns) {
    if (
      column.percent ||
      /\b(?:monthly|quarterly|daily) returns?\b/i.test(`${wordsOf(column.header)}. ${table.title}`)
    )
      table.headerFault('the file says that these are returns; give the prices of units', column);
    if (!price) table.readAs.set(column, column.name);
  }

  const cells = new CellReader(table, { numbers: priceColumns, dates: [date] });
  const series = new Map<string, { name: string; byDate: Map<string, { price: number; row: number }> }>();
  for (const row of await cells.rows(MOST_ROWS)) {
    const fields = new Fields(cells, row);
    const day = fields.require(date) ? cells.date(row, date) : undefined;
    if (fund && !fields.require(fund)) continue;
    for (const column of priceColumns) {
      const value = fields.amount(column);
      if (value === 0)
        fields.fault(column, 'a price of 0 gives no return; leave the cell empty if the price is not known');
      if (!day || !value) continue;
      const name = fund ? fields.text(fund) : column.name;
      const own = series.get(keyOf(name)) ?? {
        name,
        byDate: new Map<string, { price: number; row: number }>(),
      };
      series.set(keyOf(name), own);
      const earlier = own.byDate.get(isoDate(day));
      if (earlier)
        fields.fault(column, `${quoted(name)} has a price for ${isoDate(day)} on row ${earlier.row} too`);
      else own.byDate.set(isoDate(day), { price: value, row: row.number });
    }
  }
  if (series.size === 0 && table.faults.count === 0) table.headerFault('there are no prices');
  table.faults.throwIfAny();
  const content = {
    series: [...series]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, { name, byDate }]) => {
        const entries = [...byDate].sort(([a], [b]) => (a < b ? -1 : 1));
        return { name, dates: entries.map(([day]) => day), prices: entries.map(([, entry]) => entry.price) };
      }),
  };
  return { content, warnings: table.warnings.list() };
}
