import type { SwaptionFile, SwaptionQuote } from '#calibration';
import type { ReadingOptions } from '../options.js';
import { synonymsOf } from '../table/naming.js';
import { Fields, INTEREST } from '../fields.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import type { Column, TableShape } from '../table/header.js';
import { openTable } from '../table/open.js';
import { wordsOf } from '../table/statements.js';

const MOST_ROWS = 2000;
const LONGEST_YEARS = 60;
const PERIOD = /^(\d+(?:[.,]\d\d?)?)\s*(?:(m|mos?|months?)|y|yrs?|years?)$/i;
const VOLATILITY = /^(normal|black|lognormal)vol(?:atility)?(?:[([]?(bps?)[)\]]?)?$/;
/** Beyond these, a figure is in another unit than it claims. */
const GREATEST = { normal: 0.05, black: 3 };

const SWAPTIONS: TableShape = {
  expected: 'expiry, tenor, and normal_volatility or black_volatility',
  fields: ['expiry', 'tenor', 'strike', 'normal_volatility', 'normal_volatility_bp', 'black_volatility'],
  unitsInHeader: /^bps?$/i,
  synonym: synonymsOf({ expiry: 'optionexpiry optionterm expiration', tenor: 'swaptenor swapterm' }),
  isHeader: (columns) => ['expiry', 'tenor'].every((key) => columns.some((column) => column.key === key)),
};

/** Years, or a period such as 6M or 10Y. */
function yearsOf(fields: Fields, column: Column | undefined): number | undefined {
  if (!fields.require(column)) return undefined;
  const [, count, months] = PERIOD.exec(fields.text(column)) ?? [];
  if (!count && /\bin months\b/i.test(fields.cells.table.title) && !column?.says?.time)
    return fields.cells.columnFault(
      fields.row,
      column as Column,
      'the title speaks of months; write each term with its unit, as 6M or 10Y',
    );
  const years = count ? Number(count.replace(',', '.')) / (months ? 12 : 1) : fields.amount(column);
  if (years === undefined || (years > 0 && years <= LONGEST_YEARS)) return years;
  return fields.fault(
    column,
    `${fields.shown(column)} is not a term above 0 and up to ${LONGEST_YEARS} years`,
  );
}

export async function readSwaptions(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<SwaptionFile>> {
  const table = await openTable(source, SWAPTIONS, options);
  const [expiry, tenor, strike] = ['expiry', 'tenor', 'strike'].map((key) => table.column(key));
  const candidates = table.columns.filter(({ key }) => VOLATILITY.test(key));
  if (candidates.length !== 1)
    table.headerFault(
      'there must be one column headed normal_volatility, normal_volatility_bp or black_volatility',
    );
  table.faults.throwIfAny();
  const [column] = candidates;
  const [, kind, basisPoints] = VOLATILITY.exec(column.key) ?? [];
  const convention = kind === 'normal' ? kind : 'black';
  const words = `${wordsOf(column.header)}. ${table.title}`;
  if (/(?:per |\/ ?)(?:day|month)|daily (?:bp|basis)/i.test(words))
    table.headerFault(
      'the file gives the volatility for a day or a month; convert it to a yearly one',
      column,
    );
  if (/shifted|displaced/i.test(words) && convention === 'black')
    table.headerFault(
      'the file says that the volatility is shifted; give a normal or a plain Black one',
      column,
    );
  for (const other of table.figureColumns([expiry, tenor, strike, column]))
    table.warnings.add({ column: other.header, cause: 'this is not read' });

  const cells = new CellReader(table, { numbers: [expiry, tenor, strike, column] });
  const seen = new Map<string, number>();
  const quotes = (await cells.rows(MOST_ROWS)).flatMap((row): SwaptionQuote[] => {
    const fields = new Fields(cells, row);
    const [start, length, rate] = [
      yearsOf(fields, expiry),
      yearsOf(fields, tenor),
      fields.rate(strike, INTEREST),
    ];
    const volatility = fields.require(column) ? cells.rate(row, column, basisPoints ? -4 : 0) : undefined;
    if (!start || !length || volatility === undefined) return [];
    if (!(volatility > 0 && volatility <= GREATEST[convention])) {
      const fix =
        convention === 'normal' ? 'write 0.0085, or 85 under normal_volatility_bp' : 'write 0.2 or 20%';
      fields.fault(column, `${fields.shown(column)} is not a ${convention} volatility; ${fix}`);
    }
    const key = [start, length, rate].join(' ');
    if (seen.has(key)) fields.fault(undefined, `the same swaption is on row ${seen.get(key)}`);
    seen.set(key, row.number);
    return [
      {
        row: row.number,
        expiry: start,
        tenor: length,
        volatility,
        ...(rate !== undefined && { strike: rate }),
      },
    ];
  });
  table.faults.throwIfAny();
  return { content: { convention, quotes }, warnings: table.warnings.list() };
}
