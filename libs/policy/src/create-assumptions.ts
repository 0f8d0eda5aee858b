import type { Assumptions, DynamicLapse, Lapse } from './assumptions.js';
import { createExpenses, type ExpenseBasis } from './expenses.js';
import { cachedSequence, monthlyRate } from './monthly.js';
import { createMortality, type MortalityBasis } from './mortality.js';

export interface LapseBasis {
  /** One yearly rate, or one for each policy year from the first; the last holds from then on. */
  readonly rate: number | readonly number[];
  readonly dynamic?: DynamicLapse;
}

/** Plain data, so that it can be stored with a run. */
export interface AssumptionBasis {
  readonly mortality: MortalityBasis;
  readonly lapse?: LapseBasis;
  readonly expenses?: ExpenseBasis;
  readonly annuitantMortality?: MortalityBasis;
}

/** A file of lapse rates: each column holds them by policy year from the first. */
export interface LapseFile {
  readonly columns: readonly { readonly name: string; readonly rates: readonly number[] }[];
}

export function createLapse({ rate, dynamic }: LapseBasis = { rate: 0 }): Lapse {
  const byYear = [rate].flat().map(monthlyRate);
  const sinceIssue = cachedSequence((month) => byYear[Math.min(Math.floor(month / 12), byYear.length - 1)]);
  const lastChange = 12 * (byYear.length - 1);
  return {
    monthlyRates: (life, months) => sinceIssue(Math.min(life.durationMonths, lastChange), months),
    dynamic,
  };
}

/** The result keeps the monthly rates that it works out: make it once and share it among the policies. */
export const createAssumptions = ({
  mortality,
  lapse,
  expenses,
  annuitantMortality,
}: AssumptionBasis): Assumptions => ({
  mortality: createMortality(mortality),
  lapse: createLapse(lapse),
  expenses: createExpenses(expenses),
  annuitants: annuitantMortality && createMortality(annuitantMortality),
});
