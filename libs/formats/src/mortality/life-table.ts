import type { MortalityFile, MortalityTable, Sex } from '#policy';
import { Fields, SEX_CHOICES } from '../fields.js';
import type { Reading } from '../reading.js';
import { CellReader } from '../table/cells.js';
import { textOf, type Row } from '../table/grid.js';
import type { Column, TableShape } from '../table/header.js';
import { findTable, type TableFile } from '../table/open.js';
import type { Table } from '../table/table.js';
import { quoted } from '../warnings.js';
import { byAge, checkRates, GREATEST_AGE, rateWarnings, type AgeEntry, type FilledEntry } from './checks.js';

const AGE_KEYS = ['age', 'x', 'age(x)', 'agex', 'attainedage', 'age(years)', 'âge', 'alter'];
const MOST_ROWS = 2000;

const SEX = '(males?|men|hommes?|m)|(females?|women|femmes?|f)';
const RATE = 'q(?:x|age)?|(?:mortality|death)?rates?(?:qx?|x|age)?|mortality|deathprobability';
const SURVIVORS = 'l(?:x|age)?|survivors|lives';
const FIGURE_HEADER = new RegExp(`^(?:${SEX})?(?:(${RATE})|(${SURVIVORS}))?(?:${SEX})?$`);
const PER_MILLE = /‰|per ?(?:1[ ,.-]?000(?![ ,.-]?\d)|mille?|thousand)|^1,?000(?!\d)|1000$/i;

/** A column of death rates (q) or survivors (l). A header that names only a sex is taken for q. */
interface Figures {
  readonly column: Column;
  readonly survivors: boolean;
  readonly sex?: Sex;
  readonly perMille: boolean;
}

function figuresOf(column: Column): Figures[] {
  const key = column.key.replace(PER_MILLE, '').replace(/[()[\]*,:]/g, '');
  const match = key === '' ? null : FIGURE_HEADER.exec(key);
  if (!match) return [];
  const [, maleBefore, femaleBefore, , survivors, maleAfter, femaleAfter] = match;
  const [male, female] = [maleBefore ?? maleAfter, femaleBefore ?? femaleAfter];
  if (male && female) return [];
  return [
    {
      column,
      survivors: !!survivors,
      sex: male ? 'M' : female ? 'F' : undefined,
      perMille: PER_MILLE.test(column.key),
    },
  ];
}

const LIFE_TABLE: TableShape = {
  expected:
    'age and a column of death rates (qx) or survivors (lx), or one for each sex (qx_male, qx_female)',
  fields: ['age', 'sex', 'qx', 'qx_male', 'qx_female', 'lx', 'lx_male', 'lx_female'],
  accepts: (name) => PER_MILLE.test(name),
  unitsInHeader: PER_MILLE,
  isHeader: (columns) =>
    columns.some(({ key }) => AGE_KEYS.includes(key)) && columns.flatMap(figuresOf).length > 0,
};

/** The columns to read: q where the table has it, and otherwise l. */
function chooseFigures(table: Table, sexColumn?: Column): Figures[] {
  const found = table.columns.flatMap(figuresOf);
  const stated = found.filter(({ column }) => column.stated);
  const all = stated.length > 0 ? stated : found;
  const bySex = all.filter(({ sex }) => sex);
  const candidates = bySex.length > 0 ? bySex : all;
  const chosen = candidates.filter(
    (f) => !f.survivors || !candidates.some((other) => other.sex === f.sex && !other.survivors),
  );
  for (const figures of chosen) {
    const first = chosen.find(({ sex }) => sex === figures.sex);
    if (first && first !== figures)
      table.headerFault(
        `this and ${quoted(first.column.header)} could each be the table; keep one`,
        figures.column,
      );
  }
  if (sexColumn && bySex.length > 0)
    table.headerFault('the table has both a sex column and a column for a sex; keep one', sexColumn);
  if (
    table.titles.some(({ cells }) =>
      cells.some((cell) => /‰|per (?:1[ ,.]?000|mille|thousand)/i.test(textOf(cell))),
    )
  ) {
    for (const { column } of chosen.filter(({ survivors, perMille }) => !survivors && !perMille)) {
      table.warnings.add({
        column: column.header,
        cause:
          'the title speaks of rates per thousand, but the header does not, so they are read as decimals',
      });
    }
  }
  return chosen;
}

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

/** A table of q or l by age: one table, a column for each sex, or a row for each age and sex. */
export async function readLifeTable(file: TableFile): Promise<Reading<MortalityFile>> {
  const table = await findTable(file, LIFE_TABLE);
  const ageColumn = table.column(...AGE_KEYS);
  const sexColumn = table.column('sex', 'gender');
  const chosen = chooseFigures(table, sexColumn);
  for (const { column, survivors, sex } of chosen)
    table.readAs.set(column, `${survivors ? 'lx' : 'qx'}${sex ? { M: '_male', F: '_female' }[sex] : ''}`);
  const used = [ageColumn, sexColumn, ...chosen.map(({ column }) => column)];
  const unused = table.columns.filter((column) => !used.includes(column));
  if (unused.length > 0)
    table.warnings.add({
      cause: `these columns are not used: ${unused.map(({ header }) => quoted(header)).join(', ')}`,
    });

  const cells = new CellReader(table, { numbers: [ageColumn, ...chosen.map(({ column }) => column)] });
  const series = new Map<Sex | undefined, { survivors: boolean; entries: AgeEntry[] }>();
  for (const row of await cells.rows(MOST_ROWS)) {
    const age = readAge(cells, row, ageColumn) ?? NaN;
    const rowSex =
      sexColumn && cells.require(row, sexColumn)
        ? new Fields(cells, row).choice(sexColumn, SEX_CHOICES)
        : undefined;
    for (const { column, survivors, perMille, sex = rowSex } of chosen) {
      const value = survivors ? cells.number(row, column) : cells.rate(row, column, perMille ? -3 : 0);
      if (!series.has(sex)) series.set(sex, { survivors, entries: [] });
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
    return [sex, { name, firstAge: rates[0].age, rates: rates.map(({ value }) => value) }];
  });
  const tableOf = new Map(tables);
  const [single, M, F] = [tableOf.get(undefined), tableOf.get('M'), tableOf.get('F')];
  return {
    content: single ? { table: single } : { bySex: { ...(M && { M }), ...(F && { F }) } },
    warnings: table.warnings.list(),
  };
}
