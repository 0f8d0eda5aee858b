// What a stress or a capital module does to a product's own figures.
import { shockFigure, type AssumptionShock, type AtRisk } from '#policy';
import type { Product } from '#product';
import type { Contract } from '#projection';

/** Factors on parameters and tables, by the names of the product and of the figure. */
export type ParameterFactors = Readonly<Record<string, Readonly<Record<string, number>>>>;

const own = <Value>(record: Readonly<Record<string, Value>> | undefined, key: string): Value | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

export const parameterValue = ({ product, parameters }: Contract, name: string): number | undefined =>
  own(parameters, name) ?? product.parameters.get(name)?.value;

/** A table in the place of another figure is kept as "NAME rate", which no formula can write. */
const figureOf = (table: string): string => table.replace(/ rate$/, '');

export const tableOf = ({ tables }: Product, name: string) => tables.get(name) ?? tables.get(`${name} rate`);

/** Those that a stress can name. */
export const figuresOf = ({ parameters, tables }: Product): string[] => [
  ...parameters.keys(),
  ...[...tables.keys()].map(figureOf),
];

/** A product's kernels are compiled once for each object, so each shocked one is kept. */
const shockedProducts = new WeakMap<Product, Map<string, Product>>();
const MOST_KEPT = 64;

function withShockedTables(product: Product, shocked: Shocked): Product {
  const changes = [...product.tables].flatMap(([name, table]) => {
    const values = table.values.map((value) => shocked(figureOf(name), value, table));
    return values.every((value, i) => value === table.values[i])
      ? []
      : [[name, { ...table, values }] as const];
  });
  if (changes.length === 0) return product;
  const known = shockedProducts.get(product) ?? new Map<string, Product>();
  shockedProducts.set(product, known);
  // Shocks that differ only in what no table bears share a product.
  const key = JSON.stringify(changes.map(([name, { values }]) => [name, [...values]]));
  let made = known.get(key);
  if (made) return made;
  made = { ...product, tables: new Map([...product.tables, ...changes]) };
  if (known.size >= MOST_KEPT) known.clear();
  known.set(key, made);
  return made;
}

type Shocked = (name: string, value: number, figure: AtRisk) => number;

/** What does not change is the contract's own object, so that the kernel does not look at it again. */
export function shockedContract(
  contract: Contract,
  factors?: ParameterFactors,
  shock?: AssumptionShock,
): Contract {
  const { product } = contract;
  const sizes = own(factors, product.name);
  const shocked: Shocked = (name, value, figure) => shockFigure(value * (own(sizes, name) ?? 1), figure, shock);
  const parameters = [...product.parameters].flatMap(([name, figure]) => {
    const value = parameterValue(contract, name) ?? NaN;
    const after = shocked(name, value, figure);
    return after === value ? [] : [[name, after] as const];
  });
  const elections = [...product.elections].flatMap(([name, { risk }]) =>
    risk && shock?.lapse ? [[name, shock.lapse] as const] : [],
  );
  const reachesColumns = [...product.columns.values()].some(
    (column) => column.type === 'number' && shockFigure(1, { risk: column.risk }, shock) !== 1,
  );
  const withTables = withShockedTables(product, shocked);
  const changes: Partial<Contract> = {
    ...(withTables !== product && { product: withTables }),
    ...(parameters.length > 0 && {
      parameters: { ...contract.parameters, ...Object.fromEntries(parameters) },
    }),
    ...(elections.length > 0 && { elections: new Map(elections) }),
    ...(reachesColumns && { columnShock: shock }),
  };
  return Object.keys(changes).length === 0 ? contract : { ...contract, ...changes };
}
