import type { Curve } from '#market';
import { exp } from '#numerics';
import type { Mortality, Policy } from '#policy';

/**
 * What 1 of a GMIB's base is worth at maturity: a_market / a_guaranteed, each a yearly life annuity-due, on the
 * curve's forwards and at the guaranteed rate.
 */
export function annuityRatio(policy: Policy, mortality: Mortality, curve: Curve): number {
  const years = policy.termMonths / 12;
  const logDiscount = curve.logDiscount(years);
  let market = 0;
  let guaranteed = 0;
  mortality.yearlySurvival(policy, policy.termMonths).forEach((survival, k) => {
    market += survival * exp(curve.logDiscount(years + k) - logDiscount);
    guaranteed += survival * exp(-policy.annuityRate * k);
  });
  return market / guaranteed;
}
