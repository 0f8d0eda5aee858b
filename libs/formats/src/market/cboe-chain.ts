import type { OptionQuote, QuoteFile } from '#calibration';
import { Fields } from '../fields.js';
import { CellReader } from '../table/cells.js';
import { dateReadings, isoDate } from '../table/dates.js';
import { textOf } from '../table/grid.js';
import type { Column } from '../table/header.js';
import { numberReadings } from '../table/numbers.js';
import type { Table } from '../table/table.js';

export const isCboeChain = (columns: readonly Column[]): boolean =>
  ['expirationdate', 'calls', 'strike', 'puts'].every((key) => columns.some((column) => column.key === key));

/** The title lines: the index and its level, and then the time of the download. */
function titleOf({ titles }: Table): Omit<QuoteFile, 'quotes'> {
  const texts = titles.map(({ cells }) => cells.map(textOf));
  const at = texts.findIndex((cells) => /^(?:Date: )?\p{L}+ \d\d?,? \d{4}/u.test(cells.join(',')));
  const [written = ''] = /\p{L}+ \d\d?,? ?\d{4}/u.exec(texts[at]?.join(',') ?? '') ?? [];
  const date = dateReadings(written)['month-first'];
  const { point, comma } = numberReadings(texts[at - 1]?.[1]?.replace(/^Last:\s*/, '') ?? '');
  const spot = point ?? comma;
  return { ...(date && { date: isoDate(date) }), ...(spot && spot > 0 && { spot }) };
}

/** A call and a put on each row. Each side's columns follow its symbol. */
export async function readCboeChain(table: Table, mostRows: number): Promise<QuoteFile> {
  const [expiry, strike] = [table.column('expirationdate'), table.column('strike')];
  const sides = (['call', 'put'] as const).map((type) => {
    const symbol = table.column(`${type}s`) as Column;
    const next = (name: RegExp): Column | undefined =>
      table.columns.find(({ index, key }) => index > symbol.index && name.test(key));
    const [bid, ask] = [next(/^bid/), next(/^ask/)];
    if (!bid || !ask) table.headerFault(`the ${type}s have no Bid and Ask`);
    return { type, symbol, bid, ask, volume: next(/^vol(?:ume)?(?:\(2\))?$/), interest: next(/^openint/) };
  });
  if (sides[0].bid === sides[1].bid)
    table.headerFault('the calls and the puts must each have a Bid and an Ask');
  const numbers = [
    strike,
    ...sides.flatMap(({ bid, ask, volume, interest }) => [bid, ask, volume, interest]),
  ];
  const cells = new CellReader(table, {
    numbers,
    dates: [expiry],
    ...(table.grid.delimiter === ',' && { tolerateDateOrder: true }),
  });

  const quotes = (await cells.rows(mostRows)).flatMap((row): OptionQuote[] => {
    const fields = new Fields(cells, row);
    if (!fields.require(expiry) || !fields.require(strike)) return [];
    // Where nothing in the file settles the order, Cboe's own holds.
    const date = cells.date(row, expiry) ?? dateReadings(fields.text(expiry))['month-first'];
    const level = fields.amount(strike);
    if (level === 0) fields.fault(strike, 'must be above 0');
    if (!date || !level) return [];
    return sides.map(({ type, symbol, bid, ask, volume, interest }) => ({
      row: row.number,
      type,
      strike: level,
      expiry: isoDate(date),
      bid: fields.amount(bid) ?? 0,
      ask: fields.amount(ask) ?? 0,
      series: /^[A-Z]*/.exec(fields.text(symbol).toUpperCase())?.[0],
      ...(fields.filled(interest) && {
        activity: (fields.amount(interest) ?? 0) + (fields.amount(volume) ?? 0),
      }),
    }));
  });
  return { ...titleOf(table), quotes };
}
