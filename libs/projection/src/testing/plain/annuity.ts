import type { Curve, ScenarioSet } from '#market';
import { exp } from '#numerics';
import type { Mortality, Policy } from '#policy';

/** The price, on some future date, of 1 paid `years` later. */
export type BondPrice = (years: number) => number;

/** A scenario's curve in `month`: today's forwards, moved by the scenario's rates if it has its own. */
export function maturityCurve(curve: Curve, set: ScenarioSet, scenario: number, month: number): BondPrice {
  return (years) => {
    const forward = curve.logDiscount(month / 12 + years) - curve.logDiscount(month / 12);
    if (!set.rates) return exp(forward);
    const { shift, loading } = set.rates.bond(month, years);
    return exp(forward + shift - loading * set.rates.state[scenario * (set.months + 1) + month]);
  };
}

/**
 * What 1 of a GMIB's base is worth at maturity: a_market / a_guaranteed, each a yearly life annuity-due, on the
 * market's bonds and at the guaranteed rate.
 */
export function annuityRatio(policy: Policy, mortality: Mortality, bond: BondPrice): number {
  let market = 0;
  let guaranteed = 0;
  mortality.yearlySurvival(policy, policy.termMonths).forEach((survival, k) => {
    market += survival * bond(k);
    guaranteed += survival * exp(-policy.annuityRate * k);
  });
  return market / guaranteed;
}
