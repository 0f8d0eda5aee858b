import type { AssumptionBasis, LapseBasis } from './create-assumptions.js';
import type { MortalityShock } from './mortality-shock.js';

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
