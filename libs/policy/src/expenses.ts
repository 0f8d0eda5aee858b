import { pow } from '#numerics';
import type { Expenses } from './assumptions.js';
import { cachedSequence } from './monthly.js';

interface Inflating {
  /** One yearly effective rate, or one for each year of the projection; the last holds from then on. */
  readonly inflation: number | readonly number[];
  /** In a basis that has been rolled forward: the months since its valuation date. */
  readonly monthsSoFar?: number;
}

export interface ExpenseBasis extends Inflating {
  /** For a year, at the valuation date's prices. */
  readonly perPolicy: number;
}

/** The expenses of a whole book that stay when its policies leave. */
export interface OverheadBasis extends Inflating {
  /** For a year, at the valuation date's prices. */
  readonly amount: number;
  /** Element j − 1 is the number of policies whose term reaches month j, who bear that month's amount equally. */
  readonly bearers: readonly number[];
}

/** What 1 at the valuation date costs after some months of the projection. */
function priceIndex({ inflation, monthsSoFar = 0 }: Inflating): (month: number) => number {
  const rates = [inflation].flat();
  const atYear = [1];
  for (const rate of rates) atYear.push(atYear[atYear.length - 1] * (1 + rate));
  return (month) => {
    const year = Math.min(Math.floor((month + monthsSoFar) / 12), rates.length - 1);
    return atYear[year] * pow(1 + rates[year], (month + monthsSoFar) / 12 - year);
  };
}

export const NO_EXPENSES: ExpenseBasis = { perPolicy: 0, inflation: 0 };

export function createExpenses(basis = NO_EXPENSES): Expenses {
  const index = priceIndex(basis);
  const [amounts, prices] = [
    cachedSequence((month) => (basis.perPolicy / 12) * index(month)),
    cachedSequence(index),
  ];
  return { monthlyAmounts: (months) => amounts(0, months), priceIndex: (months) => prices(0, months) };
}

export function createOverheads(basis: OverheadBasis): Pick<Expenses, 'monthlyAmounts'> {
  const index = priceIndex(basis);
  const amounts = cachedSequence((month) => {
    const bearers = basis.bearers.at(month + (basis.monthsSoFar ?? 0)) ?? 0;
    return bearers > 0 ? ((basis.amount / 12) * index(month)) / bearers : 0;
  });
  return { monthlyAmounts: (months) => amounts(0, months) };
}
