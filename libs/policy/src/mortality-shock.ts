import { expm1, log1p } from '#numerics';
import type { Mortality } from './assumptions.js';
import { monthlyRate } from './monthly.js';

export interface MortalityShock {
  /** Multiplies each yearly rate, up to 1. */
  readonly factor?: number;
  /** A further yearly fall in rates, compounded from the valuation date. */
  readonly improvement?: number;
  /** Added to the yearly rate for the first twelve months. */
  readonly catastrophe?: number;
  /** For the first `months`, adds multiple × min(max(slope × q + intercept, least), most) to the monthly rate q. */
  readonly pandemic?: Readonly<
    Record<'months' | 'multiple' | 'slope' | 'intercept' | 'least' | 'most', number>
  >;
}

/** The monthly rate whose yearly equivalent is `factor` × that of `monthly`, plus `added`. */
export const shiftYearly = (monthly: number, factor: number, added = 0): number =>
  factor === 1 && added === 0
    ? monthly
    : monthlyRate(Math.max(0, Math.min(1, added - factor * expm1(12 * log1p(-monthly)))));

/** Adds the short-lived parts of a shock to the first months. */
export function withCatastrophe(
  rates: Mortality['monthlyRates'],
  { catastrophe = 0, pandemic }: MortalityShock,
): Mortality['monthlyRates'] {
  if (catastrophe === 0 && !pandemic) return rates;
  return (life, months) => {
    const shocked = rates(life, months).slice();
    for (let month = 0; month < Math.min(12, months); month++)
      shocked[month] = shiftYearly(shocked[month], 1, catastrophe);
    if (!pandemic) return shocked;
    const { multiple, slope, intercept, least, most } = pandemic;
    for (let month = 0; month < Math.min(pandemic.months, months); month++) {
      const q = shocked[month];
      shocked[month] = Math.min(1, q + multiple * Math.min(Math.max(slope * q + intercept, least), most));
    }
    return shocked;
  };
}
