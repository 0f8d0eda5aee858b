import { FaultList, InputError } from '#errors';
import type { ImprovementScale } from '#policy';
import type { ReadingOptions } from '../options.js';
import { synonymsOf } from '../table/naming.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import type { TableShape } from '../table/header.js';
import { findTable } from '../table/open.js';
import { parseNumber } from '../table/numbers.js';
import { quoted } from '../warnings.js';
import { byAge, GREATEST_AGE, type AgeEntry } from './checks.js';
import { openSoaTable } from './read-mortality.js';
import type { SoaDocument } from './soa-document.js';

type Entry = AgeEntry & { readonly year?: number };

const SCALE: TableShape = {
  expected: 'age, and either improvement or a column for each calendar year',
  fields: ['age', 'improvement'],
  accepts: (name) => /^\d{4}$/.test(name),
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
  const columns = table.figureColumns([ageColumn]);
  const byYear = columns.every(({ key }) => /^\d{4}\+?$/.test(key));
  if (!byYear && !(columns.length === 1 && /improve|scale|^rate$/.test(columns[0].key)))
    table.headerFault(`expected ${SCALE.expected}`);
  const cells = new CellReader(table, { numbers: table.columns });
  const entries = (await cells.rows(GREATEST_AGE + 1)).flatMap((row) =>
    columns.map((column) => ({
      age: cells.number(row, ageColumn) ?? NaN,
      year: byYear ? parseInt(column.key) : undefined,
      value: cells.rate(row, column),
      place: { row: row.number, column: column.header },
    })),
  );
  table.faults.throwIfAny();
  return { content: scaleOf(entries, table.faults), warnings: table.warnings.list() };
}
