// A run may put a table, by keys of its own choice, in the place of a product's figure.
import { InputError, nameKey, suggestion } from '#errors';
import { columnForSynonym, type AtRisk } from '#policy';
import { allPartsOf } from './dependence.js';
import { PRODUCT_LIMITS } from './limits.js';
import type { ParsedProduct, ProductColumn } from './product.js';
import { type Formula, mapSteps, type Operator, type Place } from './syntax.js';
import { type Axis, type Bounds, boundsFault, type Table, type TableEntries, tableOf } from './tables.js';
import { COMMON_COLUMNS, FUNCTIONS, NAMES } from './vocabulary.js';

export interface TableKeys {
  readonly by: readonly string[];
  readonly interpolate?: boolean;
}

interface Given {
  readonly tables?: Readonly<Record<string, TableEntries>>;
  readonly tableKeys?: Readonly<Record<string, TableKeys>>;
}

/** None moves with the market, so a stepped table by them cannot make a product's value jump. */
export const BUILT_IN_KEYS = [
  'age',
  'sex',
  'policy_year',
  'calendar_year',
  'month',
  'term_months',
  'duration_months',
];

const builderAt = (place: Place) => ({
  number: (value: number): Formula => ({ kind: 'number', value, place }),
  name: (name: string): Formula => ({ kind: 'name', name, place }),
  call: (name: string, args: Formula[]): Formula => ({ kind: 'call', name, args, place }),
  of: (operator: Operator, ...args: Formula[]): Formula => ({ kind: 'operation', operator, args, place }),
});

interface Assumed extends AtRisk, Bounds {
  /** The built-in name that it stands in for. */
  readonly replaces: string;
  /** The month's figure, from the table's. */
  monthly(value: Formula, builder: ReturnType<typeof builderAt>): Formula;
}

const SHARE = { min: 0, max: 1 };

const ASSUMED = new Map<string, Assumed>([
  [
    'lapse',
    {
      replaces: 'lapse',
      risk: 'lapse',
      share: true,
      ...SHARE,
      monthly: (rate, { of, number }) =>
        of('-', number(1), of('^', of('-', number(1), rate), number(1 / 12))),
    },
  ],
  [
    'expense',
    {
      replaces: 'expense',
      risk: 'expense',
      min: 0,
      monthly: (amount, { of, number, name }) => of('*', of('/', amount, number(12)), name('price_index')),
    },
  ],
  [
    'mortality_multiplier',
    {
      replaces: 'mortality',
      min: 0,
      monthly: (multiple, { of, number, name, call }) =>
        call('min', [
          number(1),
          of('+', of('*', multiple, of('-', name('mortality'), name('catastrophe'))), name('catastrophe')),
        ]),
    },
  ],
]);

function refuse(name: string, cause: string): never {
  throw new InputError(`the table that is given for ${name}: ${cause}`);
}

/** The product's own name for a key. Any other is a column of the book, which the product then requires. */
function keyNamed(written: string, axis: Axis, product: ParsedProduct, columns: Map<string, ProductColumn>) {
  const key = nameKey(columnForSynonym(written) ?? written);
  const named = (names: Iterable<string>): string | undefined =>
    [...names].find((name) => nameKey(name) === key);
  const known = named([...BUILT_IN_KEYS, ...columns.keys()]);
  // A state that opens from a column hides it, and may move with the market.
  if (known && !product.state.has(known)) return known;
  const { state, parameters, tables, elections } = product;
  const own = [state, parameters, tables, elections, NAMES, FUNCTIONS].flatMap((names) => [...names.keys()]);
  if (named([...own, ...COMMON_COLUMNS])) {
    throw new InputError(
      `${written} cannot be a key; use ${BUILT_IN_KEYS.join(', ')} or another column of the book`,
    );
  }
  const name = written.trim();
  columns.set(
    name,
    axis.type === 'word' ? { name, type: 'word', words: axis.keys } : { name, type: 'number' },
  );
  return name;
}

/** What each argument of one of the product's own tables stands for. Only the product can name one that it works out. */
function ownKeysOf(name: string, { by }: Table, product: ParsedProduct): readonly string[] {
  if (by) return by;
  const calls = allPartsOf(product).flatMap((part) =>
    part.kind === 'call' && part.name === name ? [part.args] : [],
  );
  const isPlain = (key: Formula): boolean =>
    key.kind === 'name' &&
    (BUILT_IN_KEYS.includes(key.name) || (product.columns.has(key.name) && !product.state.has(key.name)));
  if (calls.flat().every(isPlain)) return [];
  throw new InputError(
    'the product works out its own keys for it; give values with no by, or name those keys in the product with by',
  );
}

export function withGivenTables(
  product: ParsedProduct,
  { tables: given = {}, tableKeys = {} }: Given,
): ParsedProduct {
  const [tables, columns] = [new Map(product.tables), new Map(product.columns)];
  const [parameters, elections] = [new Map(product.parameters), new Map(product.elections)];
  /** By the name that formulas use. */
  const replacements = new Map<string, (place: Place, args?: readonly Formula[]) => Formula>();

  function give(name: string, entries: TableEntries, keys?: TableKeys): void {
    const [own, parameter, election] = [tables.get(name), parameters.get(name), elections.get(name)];
    const assumed = (own ?? parameter ?? election) ? undefined : ASSUMED.get(name);
    if (!(own ?? parameter ?? election ?? assumed)) {
      const known = [product.tables, parameters, elections, ASSUMED].flatMap((names) => [...names.keys()]);
      throw new InputError(`the product has no such table, parameter or election${suggestion(name, known)}`);
    }
    if (product.state.has(name))
      throw new InputError('a state opens from this parameter, so it must be one number');
    const tableName = own ? name : `${name} rate`;
    tables.delete(tableName);
    const room = [...tables.values()].reduce(
      (left: number, { values }) => left - values.length,
      PRODUCT_LIMITS.tableValues,
    );
    const ownKeys = own ? ownKeysOf(name, own, product).map(nameKey) : [];
    const by = keys?.by ?? ['policy_year'];
    const keepsSlopes = own?.interpolates === true && nameKey(by[by.length - 1]) === ownKeys.at(-1);
    const table = tableOf(entries, keys?.interpolate ?? keepsSlopes, room);
    const { risk, share, min, max }: AtRisk & Bounds = own ?? parameter ?? assumed ?? SHARE;
    const fault = boundsFault(table.values, { min, max });
    if (fault) throw new InputError(fault);
    if (by.length !== table.axes.length)
      throw new InputError(
        `it has ${table.axes.length} keys, and is looked up by ${by.join(', ')}; name each key in by`,
      );
    // A number is the place of one of the product's own arguments.
    const sources = by.map((key, i) =>
      ownKeys.includes(nameKey(key))
        ? ownKeys.indexOf(nameKey(key))
        : keyNamed(key, table.axes[i], product, columns),
    );
    tables.set(tableName, { ...table, risk, share });
    parameters.delete(name);
    function lookUp(place: Place, args: readonly Formula[] = []): Formula {
      const builder = builderAt(place);
      const value = builder.call(
        tableName,
        sources.map((key) =>
          typeof key === 'number' ? (args.at(key) ?? builder.name(ownKeys[key])) : builder.name(key),
        ),
      );
      return assumed?.monthly(value, builder) ?? value;
    }
    if (election) elections.set(name, { ...election, rate: lookUp(election.rate.place) });
    else replacements.set(assumed?.replaces ?? name, lookUp);
  }

  for (const [name, entries] of Object.entries(given).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const keys = Object.hasOwn(tableKeys, name) ? tableKeys[name] : undefined;
    // Other values under the product's own keys are in its table already.
    if (!keys && product.tables.has(name)) continue;
    try {
      give(name, entries, keys);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(name, error.message);
    }
  }

  function replaced(formula: Formula): Formula {
    const replacement = 'name' in formula ? replacements.get(formula.name) : undefined;
    if (!('args' in formula)) return replacement?.(formula.place) ?? formula;
    const args = formula.args.map(replaced);
    return replacement?.(formula.place, args) ?? { ...formula, args };
  }
  for (const [name, { rate, already, ...rest }] of elections)
    elections.set(name, { ...rest, rate: replaced(rate), already: already && replaced(already) });
  return {
    ...product,
    tables,
    columns,
    parameters,
    elections,
    state: new Map([...product.state].map(([name, formula]) => [name, replaced(formula)])),
    checks: new Map([...product.checks].map(([cause, formula]) => [cause, replaced(formula)])),
    surrenderValue: product.surrenderValue && replaced(product.surrenderValue),
    surrenderExpense: product.surrenderExpense && replaced(product.surrenderExpense),
    surrenderable: product.surrenderable && replaced(product.surrenderable),
    month: mapSteps(product.month, replaced),
  };
}
