// Made-up books of the shipped products.
import { InputError, suggestion } from '#errors';
import { randomStream, type Seed } from '#numerics';
import { type Cells, Draws, MAKERS } from './synthetic-products.js';

/** The names themselves, or every product for "all". */
export function syntheticProducts(names: readonly string[]): string[] {
  const known = Object.keys(MAKERS);
  const wanted = [...new Set(names.flatMap((name) => (name.trim() === 'all' ? known : name.trim())))];
  const stranger = wanted.find((name) => !known.includes(name));
  if (stranger === undefined) return wanted;
  throw new InputError(`there is no synthetic book of "${stranger}"${suggestion(stranger, known)}`);
}

interface Options {
  readonly count: number;
  readonly seed: Seed;
  readonly products: readonly string[];
  /** Each account is in one to three of these, unless its product has funds of its own. */
  readonly funds: readonly string[];
}

/** Enough policies of a product to meet each of its optional columns. */
const FOR_COLUMNS = 64;

/** Amounts to the cent, and rates and ages as they are meant. */
const rounded = (value: number, column: string): number =>
  Number(value.toFixed(Math.abs(value) > 1 && !column.endsWith('age') ? 2 : 5));

function rowOf(i: number, product: string, { seed, funds }: Options): Cells {
  const draws = new Draws(randomStream(seed, 'synthetic-rows', i));
  const { age, termMonths, durationMonths, account, cells } = MAKERS[product](draws);
  const own = product === 'volatility-target' ? ['equity', 'cash'] : undefined;
  const held = own ?? [...new Set([1, 2, 3].slice(draws.whole(0, 2)).map(() => draws.oneOf(...funds)))];
  const row: Cells = {
    policy_id: `P${String(i + 1).padStart(7, '0')}`,
    product,
    sex: draws.oneOf('M', 'F'),
    age,
    term_months: termMonths,
    duration_months: durationMonths,
    ...cells,
    ...Object.fromEntries(held.map((fund) => [`fund_${fund}`, account / held.length])),
  };
  for (const [column, value] of Object.entries(row))
    if (typeof value === 'number') row[column] = rounded(value, column);
  return row;
}

/** The products come in turn. A longer book from the same seed starts with the shorter one. */
export function syntheticRows(options: Options): { columns: string[]; rows: Iterable<Cells> } {
  const { count, products, funds } = options;
  const met = products.flatMap((product) =>
    Array.from({ length: FOR_COLUMNS }, (_, i) =>
      Object.keys(rowOf(i, product, { ...options, seed: 'columns' })),
    ).flat(),
  );
  const isFund = (column: string): boolean => column.startsWith('fund_');
  return {
    columns: [
      ...new Set([...met.filter((name) => !isFund(name)), ...funds.map((fund) => `fund_${fund}`), ...met]),
    ],
    rows: {
      *[Symbol.iterator]() {
        for (let i = 0; i < count; i++) yield rowOf(i, products[i % products.length], options);
      },
    },
  };
}
