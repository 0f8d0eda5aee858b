import type { HistoryFile } from '#calibration';
import type { ReadingOptions } from '../options.js';
import { Fields } from '../fields.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import { isoDate } from '../table/dates.js';
import { textOf, type Row } from '../table/grid.js';
import type { Column, TableShape } from '../table/header.js';
import { findTable, openTableFile } from '../table/open.js';
import { wordsOf } from '../table/statements.js';
import type { Table } from '../table/table.js';
import { centuriesFor, dateOrMonth, orderBySpacing, shillerMonth } from './history-dates.js';
import { numberingRepeats } from './repeated-headers.js';

const MOST_PRICES = 60_000;

const DATE_KEYS = [
  'date',
  'observationdate',
  'month',
  'day',
  'tradedate',
  'pricedate',
  'datum',
  'datetime',
  'timestamp',
];
/** The first of these that the file has is read. */
const TOTAL_RETURN_KEYS = ['adjclose', 'adjustedclose', 'totalreturn', 'totalreturnindex'];
const PRICE_KEYS = [
  ...TOTAL_RETURN_KEYS,
  'close',
  'close/last',
  'price',
  'level',
  'value',
  'last',
  'closingprice',
  'pxlast',
];
const DIVIDEND_KEYS = ['dividend', 'dividends'];
/** How Yahoo, FRED and spreadsheets mark a day with no price. */
const NO_PRICE = /^(?:|\.|null|#?n\/?a|nan)$/i;

const hasKeys = (columns: readonly Column[], ...keys: string[]): boolean =>
  keys.every((key) => columns.some((column) => column.key === key));

const isShillerSheet = (columns: readonly Column[]): boolean => hasKeys(columns, 'date', 'p', 'd', 'e');

/** Figures that are not prices, though they may all be above zero. */
const NOT_PRICES = /\b(?:returns?|changes?|yields?|logs?|ln)\b/i;

/** yfinance heads its table with a row of fields and a row of tickers, in either order, and then one that says "Date". */
function joinTickerRows(rows: readonly Row[]): readonly Row[] {
  const [first, second, third] = rows.slice(0, 3).map(({ cells }) => cells.map(textOf));
  const [fields, tickers] = first?.[0] === 'Ticker' ? [second, first] : [first, second];
  if (!third || fields[0] !== 'Price' || tickers[0] !== 'Ticker' || third.slice(1).some(Boolean)) return rows;
  const several = new Set(tickers.slice(1).filter(Boolean)).size > 1;
  const cells = fields.map((field, i) =>
    i === 0 ? third[0] : several ? `${field} ${tickers[i] ?? ''}` : field,
  );
  return [{ ...rows[0], cells: [] }, { ...rows[1], cells: [] }, { ...rows[2], cells }, ...rows.slice(3)];
}

const HISTORY: TableShape = {
  unstack: joinTickerRows,
  // Stooq writes <CLOSE>, and Yahoo's page "Adj Close**".
  synonym: ({ name }) => /^<(.+)>$|^(.+?)\*+$/.exec(name)?.slice(1).join(''),
  expected: 'date and price (or close)',
  fields: ['date', 'price', 'total_return', 'dividend'],
  isHeader: (columns) => {
    const named = columns.filter(({ key }) => key !== '');
    const date = named.find(({ key }) => DATE_KEYS.includes(key));
    // A title line may have "Date" in it too, as Shiller's sheet does, but not first and not beside a figure.
    if (!date || named.length < 2 || named.some(({ name }) => /^\d[\d\s.,/-]*$/.test(name))) return false;
    return date === named[0] || named.length === 2 || named.some(({ key }) => PRICE_KEYS.includes(key));
  },
};

interface Layout {
  readonly date: Column;
  readonly price: Column;
  readonly dividend?: Column;
  readonly shiller: boolean;
}

function layoutOf(table: Table): Layout {
  const first = (keys: readonly string[]): Column | undefined => {
    const found = keys.flatMap((key) => table.columns.filter((column) => column.key === key));
    return found.find(({ stated }) => stated) ?? found.at(0);
  };
  const date = first(DATE_KEYS) as Column;
  const sheet = isShillerSheet(table.columns);
  const shiller = sheet || hasKeys(table.columns, 'sp500', 'dividend', 'earnings');
  const dividend = sheet ? table.column('d') : table.column(...DIVIDEND_KEYS);
  let price = first(shiller ? ['p', 'sp500'] : PRICE_KEYS);
  if (!price) {
    const others = table.figureColumns([date, dividend]);
    if (others.length !== 1)
      table.headerFault(
        'it is not clear which column holds the prices; head it "price", or map it with columns',
      );
    [price] = others;
  }
  table.faults.throwIfAny();
  table.readAs.set(date, 'date').set(price, TOTAL_RETURN_KEYS.includes(price.key) ? 'total_return' : 'price');
  const words = wordsOf(price.header).replace(
    /(?:total|price|net|gross) return\b|(?:high|dividend) yield|yield index/gi,
    '',
  );
  if (
    NOT_PRICES.test(words) ||
    /\b(?:daily|weekly|monthly|log) returns\b/i.test(
      PRICE_KEYS.includes(price.key) && price.key !== 'value' ? '' : table.title,
    )
  )
    table.headerFault('the file says that these are not prices; give the levels of the index', price);
  if (dividend && /yield/i.test(dividend.header))
    table.headerFault('a dividend is an amount; leave the column out, and give dividendYield', dividend);
  if (
    !shiller &&
    /\baverages? of\b|\b(?:weekly|monthly|quarterly) averages?\b/i.test(`${words}. ${table.title}`)
  )
    table.warnings.add({
      cause: 'the file says that the prices are averages, which lowers volatility and adds autocorrelation',
    });
  if (shiller)
    table.warnings.add({
      cause: "Shiller's prices are monthly averages, which lowers volatility and adds autocorrelation",
    });
  // An adjusted price has its dividends in it already.
  return { date, price, shiller, ...(!TOTAL_RETURN_KEYS.includes(price.key) && { dividend }) };
}

/** Dated prices: a plain table, or a download from Yahoo, investing.com, FRED or Shiller. */
export async function readHistory(
  source: Source,
  options: ReadingOptions = {},
): Promise<Reading<HistoryFile>> {
  const table = await findTable(
    numberingRepeats(await openTableFile(source, options), isShillerSheet),
    HISTORY,
  );
  const layout = layoutOf(table);
  const { date, price, dividend, shiller } = layout;
  const columns = { numbers: [price, dividend], dates: [date] };

  const texts: string[] = [];
  if (table.sample.some(({ cells }) => centuriesFor([textOf(cells[date.index])])))
    for await (const rows of table.body())
      if (texts.push(...rows.map(({ cells }) => textOf(cells[date.index]))) > MOST_PRICES) break;
  const { lastYear, fullDate } = centuriesFor(texts) ?? {};
  if (lastYear)
    table.warnings.add({
      column: date.header,
      cause: `the years have two digits, and the last is read as ${lastYear}`,
    });
  const leading = table.sample.map(({ cells }) => textOf(cells[date.index]));
  const dateOrder = options.dateOrder ?? orderBySpacing(fullDate ? leading.map(fullDate) : leading);
  if (dateOrder && !options.dateOrder)
    table.warnings.add({
      column: date.header,
      cause: `the dates are read as ${dateOrder}, which makes them monthly`,
    });
  const cells = new CellReader(table, { ...columns, dateOrder, fullDate });
  const rows = await cells.rows(MOST_PRICES);
  // Shiller's sheet ends in a line of notes.
  if (shiller && !cells.filled(rows[rows.length - 1], date)) rows.pop();

  const entries = rows
    .flatMap((row) => entryOf(cells, row, layout) ?? [])
    .sort((a, b) => Date.parse(a.date) - Date.parse(b.date));
  entries.forEach((entry, i) => {
    if (entry.date === entries[i - 1]?.date)
      cells.fault(entry.row, date, `${entry.date} is also on row ${entries[i - 1].row.number}`);
  });
  if (entries.length === 0 && table.faults.count === 0) table.headerFault('there are no prices', price);
  table.faults.throwIfAny();
  const content: HistoryFile = {
    dates: entries.map((entry) => entry.date),
    prices: entries.map((entry) => entry.price),
    rows: entries.map((entry) => entry.row.number),
    ...(dividend && {
      dividends: {
        column: dividend.header,
        basis: shiller ? 'yearly' : 'paid',
        amounts: entries.map((entry) => entry.dividend),
      },
    }),
  };
  return { content, warnings: table.warnings.list() };
}

function entryOf(
  cells: CellReader,
  row: Row,
  layout: Layout,
): { row: Row; date: string; price: number; dividend: number | null } | undefined {
  const fields = new Fields(cells, row);
  const date = (layout.shiller ? shillerMonth : dateOrMonth)(cells, row, layout.date);
  const paid = fields.amount(layout.dividend);
  if (NO_PRICE.test(fields.text(layout.price))) {
    if (paid) return fields.fault(layout.price, 'a row with a dividend needs a price');
    return void fields.warn(layout.price, 'there is no price, so the row is left out');
  }
  const price = fields.amount(layout.price);
  if (price === 0)
    return fields.fault(
      layout.price,
      'a price of 0 gives no return; leave the cell empty if the price is not known',
    );
  if (!date || !price) return undefined;
  // An index always yields something over a year, so Shiller's 0 stands for a figure that is not yet known.
  return { row, date: isoDate(date), price, dividend: layout.shiller ? paid || null : (paid ?? 0) };
}
