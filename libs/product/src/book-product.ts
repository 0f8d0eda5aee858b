import type { Product, ProductColumn } from './language/product.js';

/** JSON has no infinity, so a default of `.inf` is marked as `endless`. */
export type BookColumn = ProductColumn & { readonly endless?: true };

/** What the reader of an in-force file must know of one of a run's products. Plain JSON. */
export interface BookProduct {
  readonly name: string;
  /** A row takes the first product for which it has one of the values in each of these columns. */
  readonly where?: Readonly<Record<string, readonly string[]>>;
  /** The shipped `standard` has none: the reader has rules of its own for those. */
  readonly columns?: readonly BookColumn[];
}

export const bookColumnsOf = ({ columns }: Product): BookColumn[] =>
  [...columns.values()].map(({ about: _about, ...column }) =>
    column.type === 'number' && column.default === Infinity
      ? { ...column, default: undefined, endless: true }
      : column,
  );
