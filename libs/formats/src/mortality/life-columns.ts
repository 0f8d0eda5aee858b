// Which columns of a life table to read, and what each of them holds.
import type { Sex } from '#policy';
import type { Column, TableShape } from '../table/header.js';
import { wordsOf } from '../table/statements.js';
import type { Table } from '../table/table.js';
import { quoted } from '../warnings.js';
import { AGE_KEYS, unstackHeader } from './stacked-header.js';

const SEX = '(males?|men|hommes?|m)|(females?|women|femmes?|f)';
const RATE = '(?:mortality|death)?rates?(?:qx?|x|age)?|mortality|deathprobability';
const FIGURE_HEADER = new RegExp(
  `^(?:${SEX})?(?:(q(?:x|y|age)?)|(l(?:x|y|age)?|survivors|lives)|(mx|central(?:death)?rates?)|${RATE})?(?:${SEX})?$`,
);
const PER_MILLE = /‰|per ?(?:1[ ,.-]?000(?![ ,.-]?\d)|mille?|thousand)|^1,?000(?!\d)|1000$/i;
const STATED = /monthly|quarterly|yearly|annual|per100[,.-]?000/;
/** The Human Mortality Database titles its central rates "Death rates (period 1x1)". */
const CENTRAL_TITLE = /central (?:death |mortality )?rates?|death rates \((?:period|cohort) \d/i;
const FORCE = /force of mortality/i;

/** Best first. */
const KINDS = ['qx', 'lx', 'mx'] as const;

/** A column of death rates (q), survivors (l) or central death rates (m). */
export interface Figures {
  readonly column: Column;
  readonly kind: (typeof KINDS)[number];
  /** The header does not say which kind. */
  readonly vague: boolean;
  readonly sex?: Sex;
  /** Where life tables are written so, y is a woman's age, and x beside it is a man's. */
  readonly letter?: string;
  readonly perMille: boolean;
}

function figuresOf(column: Column): Figures[] {
  const key = column.key
    .replace(STATED, '')
    .replace(PER_MILLE, '')
    .replace(/[()[\]*,:]/g, '');
  const match = key === '' ? null : FIGURE_HEADER.exec(key === 'mx' ? 'centralrate' : key);
  if (!match) return [];
  const [, maleBefore, femaleBefore, q, l, m, maleAfter, femaleAfter] = match;
  const [male, female] = [maleBefore ?? maleAfter, femaleBefore ?? femaleAfter];
  if (male && female) return [];
  return [
    {
      column,
      kind: l ? 'lx' : m ? 'mx' : 'qx',
      vague: !(q ?? l ?? m),
      sex: male ? 'M' : female ? 'F' : undefined,
      letter: /^[ql]([xy])$/.exec(key)?.[1],
      perMille: PER_MILLE.test(column.key),
    },
  ];
}

/** The one sex that a title or a header names, if it names only one. */
export function sexNamedIn(text: string): Sex | undefined {
  const words = wordsOf(text);
  const [male, female] = [/\b(?:males?|men|hommes?)\b/i, /\b(?:females?|women|femmes?)\b/i].map((word) =>
    word.test(words),
  );
  return male === female ? undefined : male ? 'M' : 'F';
}

export const LIFE_TABLE: TableShape = {
  expected:
    'age and a column of death rates (qx) or survivors (lx), or one for each sex (qx_male, qx_female)',
  fields: ['age', 'sex', 'qx', 'qx_male', 'qx_female', 'lx', 'lx_male', 'lx_female'],
  accepts: (name) => PER_MILLE.test(name) || /^mx(?:_(?:fe)?male)?$/i.test(name),
  unitsInHeader: PER_MILLE,
  unstack: unstackHeader,
  synonym: ({ key }, keys) => (key === 'y' && !AGE_KEYS.some((age) => keys.has(age)) ? 'age' : undefined),
  isHeader: (columns) =>
    columns.some(({ key }) => AGE_KEYS.includes(key)) &&
    (columns.flatMap(figuresOf).length > 0 || columns.filter(({ header }) => sexNamedIn(header)).length > 1),
};

/** The columns to read: for each sex q where the table has it, or else l, or else m. */
export function chooseFigures(table: Table, sexColumn?: Column): Figures[] {
  const headed = table.columns.flatMap(figuresOf);
  const paired =
    !sexColumn && ['x', 'y'].every((letter) => headed.some((figures) => figures.letter === letter));
  const found = headed.map((figures): Figures => {
    const { column, kind, vague, letter } = figures;
    const central = CENTRAL_TITLE.test(column.header) || (vague && CENTRAL_TITLE.test(table.title));
    const sex = paired && letter ? (letter === 'x' ? 'M' : 'F') : figures.sex;
    return {
      ...figures,
      sex: column.stated ? figures.sex : sex,
      kind: central && kind === 'qx' ? 'mx' : kind,
    };
  });
  if (found.length === 0) {
    const names = table.columns.filter(({ header, key }) => sexNamedIn(header) && !/(?:age|x)$/.test(key));
    const listed = names
      .slice(0, 20)
      .map(({ header }) => quoted(header))
      .join(', ');
    table.headerFault(
      `it is not clear which columns to read; with columns, map qx_male and qx_female to two of ${listed}`,
    );
  }
  const stated = found.filter(({ column }) => column.stated);
  const all = stated.length > 0 ? stated : found;
  const bySex = all.filter(({ sex }) => sex);
  const candidates = bySex.length > 0 ? bySex : all;
  const rank = ({ kind }: Figures): number => KINDS.indexOf(kind);
  const chosen = candidates.filter(
    (f) => !candidates.some((other) => other.sex === f.sex && rank(other) < rank(f)),
  );
  for (const figures of chosen) {
    const { column, vague } = figures;
    const first = chosen.find(({ sex }) => sex === figures.sex) as Figures;
    if (first.column.key !== column.key)
      table.headerFault(`this and ${quoted(first.column.header)} could each be the table; keep one`, column);
    if (FORCE.test(wordsOf(column.header)) || (vague && FORCE.test(table.title)))
      table.headerFault(
        'the file says that this is a force of mortality; give the chances of death, qx',
        column,
      );
    const named = column.stated ? sexNamedIn(column.header) : undefined;
    if (named && figures.sex && named !== figures.sex)
      table.warnings.add({ column: column.header, cause: `this is read as ${column.name}, as columns says` });
  }
  if (sexColumn && bySex.length > 0)
    table.headerFault('the table has both a sex column and a column for a sex; keep one', sexColumn);
  return chosen;
}
