export interface Curve {
  /** Today's price of 1 paid in `years`. */
  discount(years: number): number;
  /** The logarithm of `discount`. */
  logDiscount(years: number): number;
}

/** A mix of the indices, rebalanced monthly. */
export interface Fund {
  /** One weight an index, in the market's order. They sum to 1. */
  readonly weights: readonly number[];
  readonly fee: number;
}

/** What a projection needs of the market, besides scenarios. */
export interface Market {
  readonly curve: Curve;
  /** The fund or index of that name; null is the first index. Throws an InputError if there is none. */
  fund(name: string | null): Fund;
}
