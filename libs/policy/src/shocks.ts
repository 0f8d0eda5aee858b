import type { LapseBasis } from './create-assumptions.js';
import type { ExpenseBasis, OverheadBasis } from './expenses.js';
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
  /** By year from now, a factor on 1 + inflation. The last holds from then on. */
  readonly priceFactors?: readonly number[];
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

export const RISKS = ['lapse', 'mortality', 'expense'] as const;
export type Risk = (typeof RISKS)[number];

/** How a shock reaches a product's own figure. */
export interface AtRisk {
  readonly risk?: Risk;
  /** It is a share, which stays within 1 and whose fall may be limited. Any other figure is just multiplied. */
  readonly share?: boolean;
}

/** Such a figure does not know the month, so only a shock's lasting factor reaches it. */
export function shockFigure(value: number, { risk, share }: AtRisk, shock: AssumptionShock = {}): number {
  const factor = (risk && shock[risk === 'expense' ? 'expenses' : risk]?.factor) ?? 1;
  if (factor === 1 || !share) return value * factor;
  return risk === 'lapse' && shock.lapse ? shockedLapseRate(value, shock.lapse) : Math.min(1, value * factor);
}

/** The years through which a basis has been rolled keep the inflation that they had. */
function shockInflation(
  { inflation: given, monthsSoFar = 0 }: Pick<ExpenseBasis, 'inflation' | 'monthsSoFar'>,
  { inflation = 0, inflationShare, priceFactors }: ExpenseShock,
): number[] {
  const [rates, passed] = [[given].flat(), Math.floor(monthsSoFar / 12)];
  const inYear = (list: readonly number[], year: number): number => list[Math.min(year, list.length - 1)];
  return Array.from({ length: Math.max(rates.length, passed + (priceFactors?.length ?? 1)) }, (_, year) => {
    const rate = inYear(rates, year);
    if (year < passed) return rate;
    if (priceFactors) return (1 + rate) * inYear(priceFactors, year - passed) - 1;
    return rate + (inflationShare === undefined ? inflation : Math.max(inflation, inflationShare * rate));
  });
}

export const shockExpenses = (basis: ExpenseBasis, shock: ExpenseShock): ExpenseBasis => ({
  ...basis,
  perPolicy: basis.perPolicy * (shock.factor ?? 1),
  inflation: shockInflation(basis, shock),
});

export const shockOverheads = (basis: OverheadBasis, shock: ExpenseShock): OverheadBasis => ({
  ...basis,
  amount: basis.amount * (shock.factor ?? 1),
  inflation: shockInflation(basis, shock),
});
