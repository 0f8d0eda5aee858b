import { exp, expm1, log } from '#numerics';
import type { Mortality } from './assumptions.js';
import { cachedSequence } from './monthly.js';
import { shiftYearly } from './mortality-shock.js';

/** The Gompertz-Makeham force of mortality, μ(x) = a + b·c^x. */
export interface Makeham {
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

/** The law's exact one-month rates. `multiplier` scales the force, and then `factor` each month's yearly equivalent. */
export function makehamRates(
  { a, b, c }: Makeham,
  multiplier: number,
  factor = 1,
): Mortality['monthlyRates'] {
  const logC = log(c);
  // The integral of c^t over a month, which tends to 1/12 as c tends to 1.
  const monthOfAgeing = logC === 0 ? 1 / 12 : expm1(logC / 12) / logC;
  const rateAt = (ageMonths: number): number => {
    const ageing = multiplier * b === 0 ? 0 : b * exp((logC * ageMonths) / 12) * monthOfAgeing;
    return shiftYearly(-expm1(-multiplier * (a / 12 + ageing)), factor);
  };
  const byAgeMonths = cachedSequence(rateAt);

  return ({ ageMonths }, months) => {
    if (Number.isInteger(ageMonths)) return byAgeMonths(ageMonths, months);
    const rates = new Float64Array(months);
    for (let month = 0; month < months; month++) rates[month] = rateAt(ageMonths + month);
    return rates;
  };
}
