import { shockRate, type AssumptionShock, type Policy } from '#policy';
import { productOf, shippedSource, STANDARD, type ProductSource } from '#product';
import type { Contract } from '#projection';

/** One entry of a run's products, with the very text that it was given. */
export interface ProductBasis {
  readonly name: string;
  readonly source: ProductSource;
  readonly parameters?: Readonly<Record<string, number>>;
  /** Whether the specification names it, and gives no file. */
  readonly shipped: boolean;
}

/** The shipped `standard`, whose columns are a policy's own fields. A user's copy of it is a product like any other. */
export const isStandard = ({ name, shipped }: Pick<ProductBasis, 'name' | 'shipped'>): boolean =>
  shipped && name === STANDARD;

/** A run of engine 2 has none. */
export interface WithProducts {
  readonly products?: readonly ProductBasis[];
}

export const productsOf = ({ products }: WithProducts): readonly ProductBasis[] =>
  products ?? [{ name: STANDARD, source: shippedSource(STANDARD), shipped: true }];

export const contractsOf = (book: WithProducts): Contract[] =>
  productsOf(book).map(({ source, parameters }) => ({ product: productOf(source), parameters }));

/** Gives each policy the item of its product, from a list in the order of the run's products. */
export const byProduct =
  <Item>(items: readonly Item[]) =>
  ({ product = 0 }: Pick<Policy, 'product'>): Item =>
    items[product];

/** The named flows of all the products, in order. Those of one name are added together. */
export const flowNamesOf = (book: WithProducts): string[] => [
  ...new Set(contractsOf(book).flatMap(({ product }) => product.flows.map(({ name }) => name))),
];

/** Factors on parameters, by the names of the product and of the parameter. */
export type ParameterFactors = Readonly<Record<string, Readonly<Record<string, number>>>>;

const own = <Value>(record: Readonly<Record<string, Value>> | undefined, key: string): Value | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

export const parameterValue = ({ product, parameters }: Contract, name: string): number | undefined =>
  own(parameters, name) ?? product.parameters.get(name)?.value;

/** The contract itself if nothing changes, so that the kernel does not look at it again. */
export function shockedContract(
  contract: Contract,
  factors?: ParameterFactors,
  shock?: AssumptionShock,
): Contract {
  const { product } = contract;
  const changes = [...product.parameters].flatMap(([name, { risk }]) => {
    const value = parameterValue(contract, name) ?? NaN;
    const scaled = value * (own(own(factors, product.name), name) ?? 1);
    const shocked = risk && shock ? shockRate(scaled, risk, shock) : scaled;
    return shocked === value ? [] : [[name, shocked] as const];
  });
  const elections = [...product.elections].flatMap(([name, { risk }]) =>
    risk && shock?.lapse ? [[name, shock.lapse] as const] : [],
  );
  if (changes.length + elections.length === 0) return contract;
  return {
    product,
    parameters: { ...contract.parameters, ...Object.fromEntries(changes) },
    ...(elections.length > 0 && { elections: new Map(elections) }),
  };
}
