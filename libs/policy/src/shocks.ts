import { expm1, log1p } from '#numerics';
import type { Mortality } from './assumptions.js';
import type { AssumptionBasis, LapseBasis } from './create-assumptions.js';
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

export interface LapseShock {
  /** Multiplies each yearly rate, up to 1, before any dynamic multiplier. */
  readonly factor: number;
  /** No rate falls by more than this. */
  readonly largestFall?: number;
}

export interface ExpenseShock {
  readonly factor?: number;
  /** Inflation rises by this, or by `inflationShare` of itself if that is given and is more. */
  readonly inflation?: number;
  readonly inflationShare?: number;
}

/** A part that is absent stays as it is. */
export interface AssumptionShock {
  readonly mortality?: MortalityShock;
  readonly lapse?: LapseShock;
  readonly expenses?: ExpenseShock;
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

export function shockLapse(
  basis: LapseBasis | undefined,
  { factor, largestFall = 1 }: LapseShock,
): LapseBasis | undefined {
  const shocked = (rate: number): number => Math.min(1, Math.max(rate * factor, rate - largestFall));
  return basis && { ...basis, rate: [basis.rate].flat().map(shocked) };
}

export function shockExpenses(
  basis: AssumptionBasis['expenses'],
  { factor = 1, inflation = 0, inflationShare }: ExpenseShock,
): AssumptionBasis['expenses'] {
  if (!basis) return undefined;
  const rise =
    inflationShare === undefined ? inflation : Math.max(inflation, inflationShare * basis.inflation);
  return { perPolicy: basis.perPolicy * factor, inflation: basis.inflation + rise };
}
