import type { LapseFile } from '#policy';
import { Fields } from './fields.js';
import type { ReadingOptions } from './options.js';
import type { Reading } from './reading.js';
import type { Source } from './source.js';
import { CellReader } from './table/cells.js';
import type { TableShape } from './table/header.js';
import { openTable } from './table/open.js';

const YEAR_KEYS = ['policyyear', 'year', 'polyear', 'contractyear', 'durationyears', 'duration(years)'];
const MOST_YEARS = 130;

const LAPSES: TableShape = {
  expected: 'policy_year and one or more columns of yearly lapse rates',
  fields: ['policy_year', 'rate'],
  accepts: () => true,
  isHeader: (columns) =>
    columns.some(({ key }) => YEAR_KEYS.includes(key)) && columns.filter(({ key }) => key !== '').length >= 2,
};

export async function readLapses(source: Source, options?: ReadingOptions): Promise<Reading<LapseFile>> {
  const table = await openTable(source, LAPSES, options);
  const yearColumn = table.column(...YEAR_KEYS);
  const rateColumns = table.figureColumns([yearColumn]);
  if (rateColumns.length === 0) table.headerFault('there is no column of rates');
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
  const columns = rateColumns.map((column) => ({
    name: column.name,
    rates: rows.map(({ row }) => {
      cells.require(row, column);
      return new Fields(cells, row).rate(column, { usual: 0.6, wholeAllowed: true }) ?? 0;
    }),
  }));
  table.faults.throwIfAny();
  return { content: { columns }, warnings: table.warnings.list() };
}
