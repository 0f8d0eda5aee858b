import type { OptionQuote, QuoteFile } from '#calibration';
import type { ReadingOptions } from '../options.js';
import { synonymsOf } from '../table/naming.js';
import { choices, Fields } from '../fields.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import { isoDate } from '../table/dates.js';
import type { Column, TableShape } from '../table/header.js';
import { findTable, openTableFile } from '../table/open.js';
import type { Table } from '../table/table.js';
import { isCboeChain, readCboeChain } from './cboe-chain.js';
import { numberingRepeats } from './repeated-headers.js';

const MOST_ROWS = 40_000;
const LONGEST_YEARS = 100;
const TYPES = choices<OptionQuote['type']>(['put', 'call'], {
  p: 'put',
  c: 'call',
  puts: 'put',
  calls: 'call',
});

const QUOTES: TableShape = {
  expected: 'strike; expiry or years; and bid and ask, price or implied_volatility',
  fields: [
    'strike',
    'expiry',
    'years',
    'type',
    'bid',
    'ask',
    'price',
    'implied_volatility',
    'forward',
    'open_interest',
    'volume',
  ],
  synonym: synonymsOf({ strike: 'strikeprice exerciseprice', bid: 'bidprice', ask: 'askprice' }),
  isHeader: (columns) => columns.some(({ key }) => key === 'strike') && columns.length > 1,
};

/** European option quotes: a plain table with one on each row, or a Cboe chain. */
export async function readQuotes(source: Source, options?: ReadingOptions): Promise<Reading<QuoteFile>> {
  const table = await findTable(numberingRepeats(await openTableFile(source, options), isCboeChain), QUOTES);
  const content = await (isCboeChain(table.columns) ? readCboeChain(table, MOST_ROWS) : readPlain(table));
  const seen = new Map<string, number>();
  for (const { row, type, strike, expiry, years, series } of content.quotes) {
    const key = [type, strike, expiry ?? years, series].join(' ');
    if (seen.has(key)) table.faults.add({ row, cause: `the same ${type} is on row ${seen.get(key)}` });
    else seen.set(key, row);
  }
  table.faults.throwIfAny();
  return { content, warnings: table.warnings.list() };
}

function columnsOf(table: Table) {
  const columns = {
    strike: table.column('strike'),
    expiry: table.column('expiry', 'expiration', 'expirydate', 'expirationdate'),
    years: table.column('years', 'term'),
    type: table.column('type', 'optiontype', 'putcall'),
    bid: table.column('bid'),
    ask: table.column('ask', 'offer'),
    price: table.column('price', 'mid'),
    volatility: table.column('impliedvolatility', 'impliedvol', 'volatility', 'iv'),
    forward: table.column('forward'),
    interest: table.column('openinterest'),
    volume: table.column('volume'),
  };
  const { expiry, years, type, bid, ask, price, volatility } = columns;
  if (!expiry === !years)
    table.headerFault('there must be one column, and only one, of expiry (a date) or years');
  if (years?.key === 'term' && /\bin (?:months|days)\b/i.test(table.title))
    table.headerFault(
      'the title speaks of months or days, but a term is in years; convert it, or give expiry',
      years,
    );
  if (!bid !== !ask) table.headerFault('bid and ask must be given together');
  if (!(bid ?? price ?? volatility))
    table.headerFault('there is no bid and ask, price or implied_volatility');
  if ((bid ?? price) && !type) table.headerFault('prices need a column "type", of put or call');
  for (const column of table.figureColumns(Object.values(columns)))
    table.warnings.add({ column: column.header, cause: 'this is not read' });
  return columns;
}

async function readPlain(table: Table): Promise<QuoteFile> {
  const columns = columnsOf(table);
  const { expiry, type, ...numbers } = columns;
  const cells = new CellReader(table, { numbers: Object.values(numbers), dates: [expiry] });
  const forwards = new Map<string | number | undefined, number>();

  const quotes = (await cells.rows(MOST_ROWS)).map((row): OptionQuote => {
    const fields = new Fields(cells, row);
    const aboveZero = (column?: Column): number | undefined => {
      const value = fields.amount(column);
      return value === 0 ? fields.fault(column, 'must be above 0') : value;
    };
    for (const column of [columns.strike, expiry ?? columns.years, type]) if (column) fields.require(column);
    const date = cells.date(row, expiry);
    const term = date ? { expiry: isoDate(date) } : { years: fields.amount(columns.years) };
    if ((term.years ?? 0) > LONGEST_YEARS)
      fields.fault(columns.years, `${term.years} is not a term in years`);
    const forward = aboveZero(columns.forward);
    const earlier = forwards.get(term.expiry ?? term.years);
    if (forward && earlier && forward !== earlier)
      fields.fault(columns.forward, `an earlier row of this expiry has ${earlier}`);
    else if (forward) forwards.set(term.expiry ?? term.years, forward);
    return {
      row: row.number,
      type: fields.choice(type, TYPES) ?? 'put',
      strike: aboveZero(columns.strike) ?? NaN,
      ...term,
      ...quoteOf(fields, columns),
      ...(forward && { forward }),
      ...(fields.filled(columns.interest) && {
        activity: (fields.amount(columns.interest) ?? 0) + (fields.amount(columns.volume) ?? 0),
      }),
    };
  });
  // Rows that are at fault would seem to repeat each other.
  table.faults.throwIfAny();
  return { quotes };
}

/** The first that the row has of a bid and an ask, a price and a volatility. */
function quoteOf(
  fields: Fields,
  { bid, ask, price, volatility }: ReturnType<typeof columnsOf>,
): Partial<OptionQuote> {
  if (fields.filled(bid) || fields.filled(ask)) {
    if (fields.filled(bid) !== fields.filled(ask))
      fields.warn(undefined, 'a quote with only a bid or only an ask is not fitted');
    return { bid: fields.amount(bid) ?? 0, ask: fields.amount(ask) ?? 0 };
  }
  if (fields.filled(price)) return { price: fields.amount(price) };
  if (!fields.require(volatility ?? price ?? bid)) return {};
  const value = fields.cells.rate(fields.row, volatility);
  if (value !== undefined && !(value >= 0 && value <= 3))
    fields.fault(
      volatility,
      `${fields.shown(volatility)} is not a volatility from 0 to 300%; write 0.2 or 20%`,
    );
  return { volatility: value };
}
