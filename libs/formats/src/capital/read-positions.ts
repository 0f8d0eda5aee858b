import { hedgeSchema, isStrikeUnlikely, UNLIKELY_STRIKE, CLEARINGS, type Hedge } from '#capital';
import { choices, Fields, INTEREST, type RateLimits } from '../fields.js';
import type { ReadingOptions } from '../options.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import { CellReader } from '../table/cells.js';
import { keyOf, type Column, type TableShape } from '../table/header.js';
import { synonymsOf } from '../table/naming.js';
import { openTable } from '../table/open.js';

export interface PositionFile {
  readonly positions: readonly Hedge[];
  /** The file's row of each. */
  readonly rows: readonly number[];
}

const MOST_ROWS = 5000;
const VOLATILITY: RateLimits = { usual: 1, wholeAllowed: true };

const TYPES = choices(
  hedgeSchema.options.map(({ shape }) => shape.type.value),
  { forward: 'currency-forward', fxforward: 'currency-forward', futures: 'future', deposit: 'cash' },
);
const ANSWERS = { true: 'yes', y: 'yes', '1': 'yes', false: 'no', n: 'no', '0': 'no' } as const;

type Read = (fields: Fields, column: Column) => unknown;

const text: Read = (fields, column) => fields.text(column);
const number: Read = (fields, column) => fields.cells.number(fields.row, column);
const rate =
  (limits: RateLimits): Read =>
  (fields, column) =>
    fields.rate(column, limits);
const oneOf =
  (...words: string[]): Read =>
  (fields, column) =>
    fields.choice(column, choices(words));
const answer =
  (...more: string[]): Read =>
  (fields, column) => {
    const word = fields.choice(column, choices(['yes', 'no', ...more], ANSWERS));
    return word === 'yes' || word === 'no' ? word === 'yes' : word;
  };

/** By the position's key. A column's name is that key in snake case. */
const READERS: Readonly<Record<string, Read>> = {
  type: (fields, column) => fields.choice(column, TYPES),
  name: text,
  notional: number,
  years: number,
  index: text,
  currency: (fields, column) => fields.text(column).toUpperCase(),
  strike: (fields, column) => fields.cells.rate(fields.row, column),
  volatility: rate(VOLATILITY),
  side: oneOf('payer', 'receiver'),
  rate: rate(INTEREST),
  paymentsPerYear: number,
  tenor: number,
  coupon: rate(INTEREST),
  spread: rate(INTEREST),
  creditQuality: (fields, column) =>
    /^\d+$/.test(fields.text(column)) ? fields.whole(column) : oneOf('unrated', 'government')(fields, column),
  spreadFactor: number,
  rolled: answer('same-strike'),
  overdue: answer(),
  strategy: text,
  counterparty: text,
  clearing: oneOf(...CLEARINGS),
};
const NUMBERS = [
  'notional',
  'years',
  'strike',
  'volatility',
  'rate',
  'paymentsPerYear',
  'tenor',
  'coupon',
  'spread',
  'spreadFactor',
];

const snakeCase = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

const POSITIONS: TableShape = {
  expected: 'type, notional, and the terms of each position',
  fields: Object.keys(READERS).map(snakeCase),
  synonym: synonymsOf({ type: 'instrument positiontype', notional: 'nominal', index: 'underlying' }),
  isHeader: (columns) => ['type', 'notional'].every((key) => columns.some((column) => column.key === key)),
};

/** A row for each hedge or other asset, with the keys that a specification would give it. */
export async function readPositions(
  source: Source,
  options?: ReadingOptions,
): Promise<Reading<PositionFile>> {
  const table = await openTable(source, POSITIONS, options);
  const columns = new Map(
    Object.keys(READERS).flatMap((key) => {
      const column = table.column(keyOf(key));
      return column ? [[key, column] as const] : [];
    }),
  );
  for (const other of table.figureColumns([...columns.values()]))
    table.warnings.add({ column: other.header, cause: 'this is not read' });
  const cells = new CellReader(table, { numbers: NUMBERS.map((key) => columns.get(key)) });
  const [positions, rows]: [Hedge[], number[]] = [[], []];
  for (const row of await cells.rows(MOST_ROWS)) {
    const fields = new Fields(cells, row);
    const faultsBefore = table.faults.count;
    fields.require(columns.get('type'));
    const given = Object.fromEntries(
      [...columns].flatMap(([key, column]) =>
        fields.filled(column) ? [[key, READERS[key](fields, column)]] : [],
      ),
    );
    if (table.faults.count > faultsBefore) continue;
    const { data, error } = hedgeSchema.safeParse(given);
    for (const issue of error?.issues ?? []) {
      const type = String(given.type);
      if (issue.code === 'unrecognized_keys')
        for (const key of issue.keys) fields.fault(columns.get(key), `a ${type} has none; leave it empty`);
      else {
        const key = String(issue.path[0]);
        if (Object.hasOwn(given, key))
          fields.fault(
            columns.get(key),
            `${fields.shown(columns.get(key))} cannot be used: ${issue.message.toLowerCase()}`,
          );
        else fields.fault(columns.get(key), `a ${type} needs its ${snakeCase(key)}`);
      }
    }
    if (!data) continue;
    if (isStrikeUnlikely(data))
      fields.fault(columns.get('strike'), `${fields.shown(columns.get('strike'))} ${UNLIKELY_STRIKE}`);
    positions.push(data);
    rows.push(row.number);
  }
  table.faults.throwIfAny();
  return { content: { positions, rows }, warnings: table.warnings.list() };
}
