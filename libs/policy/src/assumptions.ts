import type { Policy } from './policy.js';

/** Who a death rate is for. */
export type Life = Pick<Policy, 'sex' | 'ageMonths' | 'durationMonths'>;

export interface Mortality {
  /** Element j − 1 is the chance of dying in month j from the valuation date, given alive at its start. */
  monthlyRates(life: Life, months: number): Float64Array;
  /** The part of each monthly rate that a catastrophe adds, where there is one. */
  catastrophe?(life: Life, months: number): Float64Array;
  /**
   * Element k is the chance of living k more years, given alive `month` months from the valuation date.
   * It starts at 1 and runs to the limiting age: the weights of a yearly life annuity-due.
   */
  yearlySurvival(life: Life, month: number): Float64Array;
}

/** The lapse rate is multiplied by min(max, max(min, 1 − slope·(G / A − trigger))). */
export interface DynamicLapse {
  readonly slope: number;
  readonly trigger: number;
  readonly min: number;
  readonly max: number;
}

export interface Lapse {
  /** Element j − 1 is 1 − (1 − yearly rate)^(1/12) for month j, before any multiplier. */
  monthlyRates(life: Life, months: number): Float64Array;
  readonly dynamic?: DynamicLapse;
}

export interface Expenses {
  /** Element j − 1 is the expense of one policy in month j. */
  monthlyAmounts(months: number): Float64Array;
  /** Element j − 1 is what inflation has made of 1 by the start of month j. */
  priceIndex(months: number): Float64Array;
}

/** The basis for one policy. Callers must not change the arrays that it returns: they may be shared. */
export interface Assumptions {
  readonly mortality: Mortality;
  readonly lapse: Lapse;
  readonly expenses: Expenses;
  /** That of life annuities, where it is not the policyholders' own. */
  readonly annuitants?: Mortality;
  /** One policy's part of the book's, in each month of its term. */
  readonly overheads?: Pick<Expenses, 'monthlyAmounts'>;
}
