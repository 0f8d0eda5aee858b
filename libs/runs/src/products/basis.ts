import type { Policy } from '#policy';
import { OVERHEADS, productOf, shippedSource, STANDARD, type ProductSource } from '#product';
import type { Boundary, Contract } from '#projection';

/** One entry of a run's products, with the very text that it was given. */
export interface ProductBasis {
  readonly name: string;
  readonly source: ProductSource;
  readonly parameters?: Readonly<Record<string, number>>;
  readonly boundary?: Boundary;
  /** Whether the specification names it, and gives no file and no tables. */
  readonly shipped: boolean;
}

/** The shipped `standard`, whose columns are a policy's own fields. A copy of it, or one with tables, is not. */
export const isStandard = ({ name, shipped }: Pick<ProductBasis, 'name' | 'shipped'>): boolean =>
  shipped && name === STANDARD;

/** A run of engine 2 has none. */
export interface WithProducts {
  readonly products?: readonly ProductBasis[];
  readonly valuationDate?: string;
}

export const productsOf = ({ products }: WithProducts): readonly ProductBasis[] =>
  products ?? [{ name: STANDARD, source: shippedSource(STANDARD), shipped: true }];

export const contractsOf = (book: WithProducts): Contract[] =>
  productsOf(book).map(({ source, parameters, boundary }) => ({
    product: productOf(source),
    parameters,
    boundary,
    valuationDate: book.valuationDate,
  }));

export const hasBoundary = (book: WithProducts): boolean => productsOf(book).some(({ boundary }) => boundary);

/** Gives each policy the item of its product, from a list in the order of the run's products. */
export const byProduct =
  <Item>(items: readonly Item[]) =>
  ({ product = 0 }: Pick<Policy, 'product'>): Item =>
    items[product];

/** The named flows of all the products, in order. Those of one name are added together. */
export const flowNamesOf = (book: WithProducts & { assumptions: { overheads?: unknown } }): string[] => [
  ...new Set([
    ...contractsOf(book).flatMap(({ product }) => product.flows.map(({ name }) => name)),
    ...(book.assumptions.overheads ? [OVERHEADS] : []),
  ]),
];

/** The elections that a mass lapse may take the form of. */
export const discontinuancesOf = ({ product }: Contract): string[] =>
  [...product.elections].flatMap(([name, { risk, discontinuance = risk === 'lapse' }]) => (discontinuance ? name : []));
