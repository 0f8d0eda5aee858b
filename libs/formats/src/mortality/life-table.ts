import { expm1 } from '#numerics';
import type { MortalityFile, MortalityTable, Sex } from '#policy';
import { yearlyRateIn } from '../decrements.js';
import { Fields, SEX_CHOICES } from '../fields.js';
import type { Reading } from '../reading.js';
import { CellReader } from '../table/cells.js';
import type { Row } from '../table/grid.js';
import { keyOf, type Column } from '../table/header.js';
import { findTable, type TableFile } from '../table/open.js';
import { rateUnitName } from '../table/statements.js';
import type { Table } from '../table/table.js';
import { quoted } from '../warnings.js';
import { byAge, checkRates, GREATEST_AGE, rateWarnings, type AgeEntry, type FilledEntry } from './checks.js';
import { chooseFigures, LIFE_TABLE, sexNamedIn, type Figures } from './life-columns.js';
import { AGE_KEYS } from './stacked-header.js';

/** Three centuries of yearly tables, among which the user may yet have to choose. */
const MOST_ROWS = 40_000;
/** Deaths over exposure, where the last few lives of a year die in its first weeks. */
const GREATEST_CENTRAL_RATE = 12;
const YEAR_KEYS = ['year', 'calendaryear', 'period', 'cohort'];

function readAge(cells: CellReader, row: Row, column?: Column): number | undefined {
  if (!cells.require(row, column)) return undefined;
  const open = /^(\d+)\+$/.exec(cells.text(row, column));
  const age = open ? Number(open[1]) : cells.number(row, column);
  if (age === undefined || (Number.isInteger(age) && age >= 0 && age <= GREATEST_AGE)) return age;
  return cells.fault(row, column, `${age} is not a whole age from 0 to ${GREATEST_AGE}`);
}

/** q(x) = (l(x) − l(x + 1)) / l(x). */
function ratesOfSurvivors(lives: readonly FilledEntry[], table: Table): FilledEntry[] {
  const rates: FilledEntry[] = [];
  lives.forEach((entry, i) => {
    const next = lives[i + 1] as FilledEntry | undefined;
    if (entry.value < 0) table.faults.add({ ...entry.place, cause: `${entry.value} is negative` });
    else if (next && next.value > entry.value) {
      table.faults.add({ ...next.place, cause: `the survivors rise from ${entry.value} to ${next.value}` });
    } else if (next && entry.value > 0)
      rates.push({ ...entry, value: (entry.value - next.value) / entry.value });
    // A table that runs down to its last few lives is complete. One that stops sooner gives no rate for its last age.
    else if (entry.value > 0 && entry.value <= lives[0].value / 1000) rates.push({ ...entry, value: 1 });
  });
  if (rates.length === 0 && table.faults.count === 0)
    table.headerFault('a table of survivors needs at least two ages');
  return rates;
}

/** A file of the Human Mortality Database has a table for each year, one below another. */
function requireOneYear(cells: CellReader, rows: readonly Row[], ...others: (Column | undefined)[]): void {
  const { table } = cells;
  const column = table.columns.find(({ key }) => YEAR_KEYS.includes(key));
  const years = [...new Set(rows.map((row) => cells.text(row, column)))];
  const lives = new Set(rows.map((row) => others.map((other) => cells.text(row, other)).join()));
  // A cohort's table has another year on each row, but each age once.
  if (!column || years.length < 2 || lives.size === rows.length) return;
  table.headerFault(
    `the file has ${years.length} tables; choose one with select, as in select: { ${column.header}: ${years.at(-1)} }`,
    column,
  );
  table.faults.throwIfAny();
}

/** Reads a column's figure on a row, as a yearly death rate unless it is a number of survivors. */
function figureReader(
  cells: CellReader,
  rows: readonly Row[],
  { column, kind, perMille }: Figures,
): (row: Row) => number | undefined {
  const { table } = cells;
  // The Human Mortality Database writes a point where it has no figure.
  const unlessMissing = (read: (row: Row) => number | undefined) => (row: Row) =>
    cells.text(row, column) === '.' ? undefined : read(row);
  if (kind === 'lx') return unlessMissing((row) => cells.number(row, column));

  const { rateUnit } = table.says;
  const byTitle = rateUnit && !perMille && !column.percent && !column.says?.rateUnit;
  const isChance = (row: Row): boolean =>
    !cells.isPercent(row, column) && (unlessMissing((own) => cells.ratio(own, column))(row) ?? 0) <= 1;
  if (byTitle && rows.every(isChance))
    table.headerFault(
      `the title says that the rates are ${rateUnitName(rateUnit)}, but none is above 1; put the unit in the header, or take it out of the title`,
      column,
    );
  if (kind === 'mx')
    table.warnings.add({
      column: column.header,
      cause: 'these are central rates m, so the death rate is 1 − exp(−m)',
    });
  const yearly = yearlyRateIn(cells, column);
  return unlessMissing((row) => {
    const rate = cells.rate(row, column, perMille ? -3 : 0);
    // A central rate is seldom much above 1, and a figure far beyond it is left to be refused.
    return rate === undefined
      ? undefined
      : yearly(kind === 'mx' && rate > 0 && rate <= GREATEST_CENTRAL_RATE ? -expm1(-rate) : rate);
  });
}

/** A table of q, l or m by age: one table, a column for each sex, or a row for each age and sex. */
export async function readLifeTable(file: TableFile): Promise<Reading<MortalityFile>> {
  const table = await findTable(file, LIFE_TABLE);
  const ageColumn = table.column(...AGE_KEYS);
  const sexColumn = table.column('sex', 'gender');
  const chosen = chooseFigures(table, sexColumn);
  for (const { column, kind, sex } of chosen)
    table.readAs.set(column, `${kind}${sex ? { M: '_male', F: '_female' }[sex] : ''}`);
  // A table for each sex may have its own ages.
  const otherAges = table.columns.filter(
    ({ header }) => sexNamedIn(header) && AGE_KEYS.includes(keyOf(header.split(' ').at(-1) ?? '')),
  );
  const used = [ageColumn, sexColumn, ...otherAges, ...chosen.map(({ column }) => column)];
  const unused = table.columns.filter((column) => !used.includes(column));
  if (unused.length > 0)
    table.warnings.add({
      cause: `these columns are not used: ${unused.map(({ header }) => quoted(header)).join(', ')}`,
    });

  const cells = new CellReader(table, { numbers: [ageColumn, ...chosen.map(({ column }) => column)] });
  const series = new Map<Sex | undefined, { survivors: boolean; entries: AgeEntry[] }>();
  const rows = await cells.rows(MOST_ROWS);
  requireOneYear(cells, rows, ageColumn, sexColumn);
  const readers = chosen.map((figures) => ({ ...figures, read: figureReader(cells, rows, figures) }));
  for (const row of rows) {
    const age = readAge(cells, row, ageColumn) ?? NaN;
    for (const other of otherAges)
      if (cells.text(row, other) !== cells.text(row, ageColumn))
        cells.fault(row, other, 'the two sexes must have the same age on each row');
    const rowSex =
      sexColumn && cells.require(row, sexColumn)
        ? new Fields(cells, row).choice(sexColumn, SEX_CHOICES)
        : undefined;
    for (const { column, kind, read, sex = rowSex } of readers) {
      const value = read(row);
      if (!series.has(sex)) series.set(sex, { survivors: kind === 'lx', entries: [] });
      series.get(sex)?.entries.push({ age, value, place: { row: row.number, column: column.header } });
    }
  }
  table.faults.throwIfAny();

  const tables = [...series].map(([sex, { survivors, entries }]): [Sex | undefined, MortalityTable] => {
    const figures = byAge(entries, table.faults);
    table.faults.throwIfAny();
    const rates = survivors ? ratesOfSurvivors(figures, table) : figures;
    checkRates(rates, table.faults);
    table.faults.throwIfAny();
    for (const warning of rateWarnings(rates)) table.warnings.add(warning);
    const name = sex ? `${file.name} (${sex})` : file.name;
    const [{ column, letter }] = chosen;
    const madeFor = sex
      ? undefined
      : letter === 'y'
        ? 'F'
        : (sexNamedIn(column.header) ?? sexNamedIn(table.title));
    return [
      sex,
      { name, firstAge: rates[0].age, rates: rates.map(({ value }) => value), ...(madeFor && { madeFor }) },
    ];
  });
  const tableOf = new Map(tables);
  const [single, M, F] = [tableOf.get(undefined), tableOf.get('M'), tableOf.get('F')];
  return {
    content: single ? { table: single } : { bySex: { ...(M && { M }), ...(F && { F }) } },
    warnings: table.warnings.list(),
  };
}
