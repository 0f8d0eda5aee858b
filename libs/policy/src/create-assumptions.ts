import { pow } from '#numerics';
import type { Assumptions, DynamicLapse, Expenses, Lapse } from './assumptions.js';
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
  /** A yearly amount, and its yearly effective rate of growth. */
  readonly expenses?: { readonly perPolicy: number; readonly inflation: number };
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

export function createExpenses(expenses: AssumptionBasis['expenses']): Expenses {
  const amounts = cachedSequence((month) =>
    expenses ? (expenses.perPolicy / 12) * pow(1 + expenses.inflation, month / 12) : 0,
  );
  return { monthlyAmounts: (months) => amounts(0, months) };
}

/** The result keeps the monthly rates that it works out: make it once and share it among the policies. */
export const createAssumptions = ({ mortality, lapse, expenses }: AssumptionBasis): Assumptions => ({
  mortality: createMortality(mortality),
  lapse: createLapse(lapse),
  expenses: createExpenses(expenses),
});
