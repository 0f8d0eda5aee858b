import { pow } from '#numerics';
import type { Assumptions, DynamicLapse } from './assumptions.js';
import { cachedSequence, monthlyRate } from './monthly.js';
import { createMortality, type MortalityBasis } from './mortality.js';

/** Plain data, so that it can be stored with a run. */
export interface AssumptionBasis {
  readonly mortality: MortalityBasis;
  readonly lapse?: { readonly rate: number; readonly dynamic?: DynamicLapse };
  /** A yearly amount, and its yearly effective rate of growth. */
  readonly expenses?: { readonly perPolicy: number; readonly inflation: number };
}

/** The result keeps the monthly rates that it works out: make it once and share it among the policies. */
export function createAssumptions({ mortality, lapse, expenses }: AssumptionBasis): Assumptions {
  const lapseRate = monthlyRate(lapse?.rate ?? 0);
  const lapseRates = cachedSequence(() => lapseRate);
  const amounts = cachedSequence((month) =>
    expenses ? (expenses.perPolicy / 12) * pow(1 + expenses.inflation, month / 12) : 0,
  );
  return {
    mortality: createMortality(mortality),
    lapse: { monthlyRates: (_life, months) => lapseRates(0, months), dynamic: lapse?.dynamic },
    expenses: { monthlyAmounts: (months) => amounts(0, months) },
  };
}
