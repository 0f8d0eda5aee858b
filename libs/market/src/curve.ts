import { InputError } from '#errors';
import { exp, log1p } from '#numerics';
import type { Curve } from './market.js';

export const COMPOUNDINGS = ['annual', 'continuous'] as const;
export type Compounding = (typeof COMPOUNDINGS)[number];

export interface ZeroRates {
  /** Years, rising. */
  readonly terms: readonly number[];
  readonly rates: readonly number[];
  /** Continuous unless given. */
  readonly compounding?: Compounding;
}

export const curveOf = (logDiscount: (years: number) => number): Curve => ({
  logDiscount,
  discount: (years) => exp(logDiscount(years)),
});

/** One continuously compounded rate for every term. */
export const flatCurve = (rate: number): Curve => curveOf((years) => -rate * years);

/** Log-linear in discount factors: the forward rate is level between terms, and the last one holds for ever. */
export function zeroCurve({ terms, rates, compounding = 'continuous' }: ZeroRates): Curve {
  if (terms.length !== rates.length) {
    throw new InputError(`the curve has ${terms.length} terms but ${rates.length} rates`);
  }
  const knots = [0];
  const logDiscounts = [0];
  terms.forEach((term, i) => {
    // A rate for a term of zero discounts nothing.
    if (i === 0 && term === 0) return;
    const previous = knots[knots.length - 1];
    if (!(term > previous && term < Infinity)) {
      throw new InputError(`the curve's terms must rise from zero, but ${term} follows ${previous}`);
    }
    const force = compounding === 'annual' ? log1p(rates[i]) : rates[i];
    if (!Number.isFinite(force)) {
      throw new InputError(`the curve's rate of ${rates[i]} at ${term} years gives no discount factor`);
    }
    knots.push(term);
    logDiscounts.push(-force * term);
  });
  if (knots.length === 1) throw new InputError('the curve needs a rate for at least one term above zero');

  return curveOf((years) => {
    let [low, high] = [0, knots.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (knots[middle] <= years) low = middle;
      else high = middle;
    }
    const share = (years - knots[low]) / (knots[high] - knots[low]);
    return logDiscounts[low] + share * (logDiscounts[high] - logDiscounts[low]);
  });
}
