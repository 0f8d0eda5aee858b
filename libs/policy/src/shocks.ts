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

export const shockedLapseRate = (rate: number, { factor, largestFall = 1 }: LapseShock): number =>
  Math.min(1, Math.max(rate * factor, rate - largestFall));

export const shockLapse = (basis: LapseBasis | undefined, shock: LapseShock): LapseBasis | undefined =>
  basis && { ...basis, rate: [basis.rate].flat().map((rate) => shockedLapseRate(rate, shock)) };

/** One figure that bears a risk. It is the same in every month, so only a shock's lasting factor reaches it. */
export function shockRate(
  value: number,
  risk: 'lapse' | 'mortality' | 'expense',
  shock: AssumptionShock,
): number {
  const factor = shock[risk === 'expense' ? 'expenses' : risk]?.factor ?? 1;
  // A figure above 1 is a multiple of a rate, which has no cap.
  if (factor === 1 || risk === 'expense' || value > 1) return value * factor;
  return risk === 'lapse' && shock.lapse ? shockedLapseRate(value, shock.lapse) : Math.min(1, value * factor);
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
