import type { Curve, StochasticRates } from '#market';
import type { Mortality, Policy } from '#policy';

/** A yearly life annuity-due. Its kth payment has the chance survival[first + k] / survival[first]. */
export interface Annuity {
  readonly survival: Float64Array;
  readonly first: number;
}

export const ONE_PAYMENT: Annuity = { survival: Float64Array.of(1), first: 0 };

/** A policyholder's annuity from the end of any month. Months that are whole years apart share their chances. */
export function annuitiesOf(policy: Policy, mortality: Mortality): (month: number) => Annuity {
  const from = new Map<number, Float64Array>();
  return (month) => {
    // Most products buy an annuity only at maturity, and need no earlier years.
    const start = month === policy.termMonths ? month : month % 12;
    const survival = from.get(start) ?? mortality.yearlySurvival(policy, start);
    from.set(start, survival);
    const first = (month - start) / 12;
    return first < survival.length ? { survival, first } : ONE_PAYMENT;
  };
}

/** Its value at a yearly effective rate. */
export function atFixedRate({ survival, first }: Annuity, rate: number): number {
  const discount = 1 / (1 + rate);
  let value = 0;
  for (let year = survival.length - 1; year >= first; year--) value = survival[year] + discount * value;
  return value / survival[first];
}

/** The log price in `month` of 1 paid in month `due` is constant − loading × the state of rates. */
export type BondTerms = (month: number, due: number) => { constant: number; loading: number };

export function bondTermsOf(curve: Curve, rates?: StochasticRates): BondTerms {
  const known: number[] = [];
  const logDiscount = (month: number): number => (known[month] ??= curve.logDiscount(month / 12));
  return (month, due) => {
    const own = rates?.bond(month, (due - month) / 12);
    return {
      constant: logDiscount(due) - logDiscount(month) + (own?.shift ?? 0),
      loading: own?.loading ?? 0,
    };
  };
}
