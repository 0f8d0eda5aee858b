import type { WithUnusable } from '#errors';
import type { LapseFile } from '#policy';
import { yearlyRateIn } from './decrements.js';
import { Fields } from './fields.js';
import type { ReadingOptions } from './options.js';
import type { Reading } from './reading.js';
import type { Source } from './source.js';
import { CellReader } from './table/cells.js';
import type { TableShape } from './table/header.js';
import { openTable } from './table/open.js';
import { wordsOf } from './table/statements.js';

const YEAR_KEYS = ['policyyear', 'year', 'polyear', 'contractyear', 'durationyears', 'duration(years)'];
const MOST_YEARS = 130;
const LAPSE = { usual: 0.6, wholeAllowed: true, converts: true };

/** Figures that look like lapse rates, but are not. */
const OTHER_KIND = /cumulative|persisten|retention|surviv|force of/i;
const SHORT_PERIOD = /\b(?:monthly|quarterly)\b/i;

const LAPSES: TableShape = {
  expected: 'policy_year and one or more columns of yearly lapse rates',
  fields: ['policy_year', 'rate'],
  accepts: () => true,
  isHeader: (columns) =>
    columns.some(({ key }) => YEAR_KEYS.includes(key)) && columns.filter(({ key }) => key !== '').length >= 2,
};

export async function readLapses(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<LapseFile & WithUnusable>> {
  const table = await openTable(source, LAPSES, options);
  const yearColumn = table.column(...YEAR_KEYS);
  const rateColumns = table.figureColumns([yearColumn]);
  if (rateColumns.length === 0) table.headerFault('there is no column of rates');
  for (const column of rateColumns) {
    // A title may speak of persistency in general, where a header that names lapses is the more exact.
    const words = wordsOf(column.header);
    const titled = /lapse|surrender/i.test(words) ? '' : table.title;
    const kind =
      OTHER_KIND.exec(words) ?? /cumulative|(?:persistency|retention|survival) rates?|force of/i.exec(titled);
    if (kind)
      table.headerFault(
        `the file says "${kind[0]}", but each figure must be the share that lapses in its year`,
        column,
      );
    if (SHORT_PERIOD.test(words) && !column.says?.periods && !column.says?.yearly)
      table.warnings.add({
        column: column.header,
        cause: 'the rates are read as yearly; if they are not, head the column "monthly rate" or the like',
      });
  }
  const cells = new CellReader(table, { numbers: rateColumns });
  const rows = (await cells.rows(MOST_YEARS))
    .map((row) => ({
      row,
      year: Number(/^(\d+)(?:[.,]0+|\+)?$/.exec(cells.text(row, yearColumn))?.[1] ?? Infinity),
    }))
    .sort((a, b) => a.year - b.year);
  const misplaced = rows.findIndex(({ year }, i) => year !== i + 1);
  if (misplaced >= 0)
    cells.fault(
      rows[misplaced].row,
      yearColumn,
      `expected policy year ${misplaced + 1}: the years run from 1, with no gap or repeat`,
    );
  table.faults.throwIfAny();
  const { read: columns, unusable } = cells.eachApart(rateColumns, (column) => {
    const yearly = yearlyRateIn(cells, column);
    const rates = rows.map(({ row }) => {
      cells.require(row, column);
      return yearly(new Fields(cells, row).rate(column, LAPSE) ?? 0);
    });
    return { name: column.name, rates };
  });
  table.faults.throwIfAny();
  return { content: { columns, ...(unusable.length > 0 && { unusable }) }, warnings: table.warnings.list() };
}
