import { FaultList, InputError } from '#errors';
import type { ImprovementScale } from '#policy';
import type { ReadingOptions } from '../options.js';
import { synonymsOf } from '../table/naming.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import { textOf, type Row } from '../table/grid.js';
import { keyOf, type Column, type TableShape } from '../table/header.js';
import { findTable } from '../table/open.js';
import { parseNumber } from '../table/numbers.js';
import { quoted } from '../warnings.js';
import { byAge, GREATEST_AGE, type AgeEntry } from './checks.js';
import { openSoaTable } from './read-mortality.js';
import type { SoaDocument } from './soa-document.js';

type Entry = AgeEntry & { readonly year?: number };

const YEAR = /^\d{4}\+?$/;

/** The Society of Actuaries' MP workbooks put the calendar years over ages that have no header. */
function headingAges(rows: readonly Row[]): readonly Row[] {
  const at = rows.findIndex(
    ({ cells }) =>
      cells[0] === '' &&
      cells.length > 2 &&
      cells.slice(1).every((cell) => cell === '' || YEAR.test(textOf(cell))),
  );
  if (at < 0) return rows;
  // "Age" and "Year" may stand on a row of their own above the years.
  const titles = rows
    .slice(0, at)
    .map((row) => (keyOf(textOf(row.cells[0])) === 'age' ? { ...row, cells: [] } : row));
  return [...titles, { ...rows[at], cells: rows[at].cells.with(0, 'age') }, ...rows.slice(at + 1)];
}

/** A scale's first rate holds at all lower ages, and its last at all higher ones, as "≤ 20" and "120+" say. */
function ageOf(cells: CellReader, row: Row, column?: Column): number {
  const [, below, above] = /^(?:<=|≤) ?(\d+)$|^(\d+) ?\+$/.exec(cells.text(row, column)) ?? [];
  return (below ?? above) ? Number(below ?? above) : (cells.number(row, column) ?? NaN);
}

const SCALE: TableShape = {
  expected: 'age, and either improvement or a column for each calendar year',
  fields: ['age', 'improvement'],
  accepts: (name) => /^\d{4}$/.test(name),
  unstack: headingAges,
  synonym: synonymsOf({ age: 'x attainedage age(x) age(years)' }),
  isHeader: (columns) =>
    columns.some(({ key }) => key === 'age') && columns.filter(({ key }) => key !== '').length >= 2,
};

/** No population has improved or worsened by a quarter in a year, so such a figure is in another unit. */
const LARGEST_RATE = 0.25;

function scaleOf(entries: readonly Entry[], faults: FaultList): ImprovementScale {
  for (const { age, value, place } of entries) {
    if (!(Number.isInteger(age) && age >= 0 && age <= GREATEST_AGE))
      faults.add({ ...place, cause: `the age must be whole, from 0 to ${GREATEST_AGE}` });
    if (value === undefined)
      faults.add({ ...place, cause: `there is no rate for age ${age}; a blank is not taken as zero` });
    else if (Math.abs(value) > LARGEST_RATE)
      faults.add({ ...place, cause: `${value} is not a yearly rate of improvement; write 1.5% as 0.015` });
  }
  if (entries.length === 0) faults.add({ cause: 'the scale has no rates' });
  faults.throwIfAny();
  const years = [...new Set(entries.map(({ year }) => year))].sort((a, b) => (a ?? 0) - (b ?? 0));
  const [firstYear] = years;
  if (firstYear !== undefined && years.some((year, k) => year !== firstYear + k))
    faults.add({ cause: 'the calendar years must follow one another' });
  faults.throwIfAny();
  const columns = years.map((year) =>
    byAge(
      entries.filter((entry) => entry.year === year),
      faults,
    ),
  );
  if (columns.some((column) => column.length !== columns[0].length || column[0].age !== columns[0][0].age))
    faults.add({ cause: 'every calendar year must have the same ages' });
  faults.throwIfAny();
  const rates = columns[0].map((_, i) => columns.map((column) => column[i].value));
  return { firstAge: columns[0][0].age, ...(firstYear !== undefined && { firstYear }), rates };
}

function fromSoa(file: string, { contentType, tables }: SoaDocument): ImprovementScale {
  const refuse = (cause: string): InputError => new InputError({ file, cause });
  if (!/projection|improvement/i.test(contentType))
    throw refuse(`the table holds ${quoted(contentType)}, not an improvement scale`);
  const shape = tables.map(({ axes }) => axes.map(({ name }) => name).join(' and ')).join('; then ');
  if (!/^age(?: and year)?$/i.test(shape) || Number(tables[0].scaling) !== 0)
    throw refuse(
      `expected one table of plain rates by age, or by age and year; the file's is by ${quoted(shape)}`,
    );
  const entries = tables[0].values.map(({ at: [age, year], text, row }) => ({
    age,
    year,
    value: parseNumber(text, 'point'),
    place: { row },
  }));
  return scaleOf(entries, new FaultList(file));
}

export async function readImprovement(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<ImprovementScale>> {
  const opened = await openSoaTable(source, options);
  if ('document' in opened)
    return { content: fromSoa(source.name, opened.document), warnings: [...opened.warnings] };
  const table = await findTable(opened, SCALE);
  const ageColumn = table.column('age');
  const all = table.figureColumns([ageColumn]);
  const [years, stated] = [all.filter(({ key }) => YEAR.test(key)), all.filter((column) => column.stated)];
  const byYear = years.length > 0 && stated.every((column) => years.includes(column));
  const columns = byYear
    ? years
    : (stated.length > 0 ? stated : all).filter(({ key }) => /improve|scale|^rate$/.test(key));
  if (!byYear && columns.length !== 1) table.headerFault(`expected ${SCALE.expected}; map one with columns`);
  for (const column of all.filter((other) => !columns.includes(other)))
    // A misspelt year, or the rate that follows the last year, would be lost.
    if (byYear && /\d|ult|improve|scale|rate/.test(column.key))
      table.headerFault('this is not a calendar year', column);
    else table.skip(column, 'it is not part of the scale');
  const cells = new CellReader(table, { numbers: [ageColumn, ...columns] });
  const shorter = columns.find((column) => cells.periods(column));
  if (shorter)
    table.headerFault(
      'the file gives these rates for less than a year; convert them to yearly ones',
      shorter,
    );
  const entries = (await cells.rows(GREATEST_AGE + 1)).flatMap((row) =>
    columns.map((column) => ({
      age: ageOf(cells, row, ageColumn),
      year: byYear ? parseInt(column.key) : undefined,
      value: cells.rate(row, column),
      place: { row: row.number, column: column.header },
    })),
  );
  table.faults.throwIfAny();
  return { content: scaleOf(entries, table.faults), warnings: table.warnings.list() };
}
