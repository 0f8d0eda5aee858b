import type { ScenarioSet } from '#market';
import type { Policy } from '#policy';
import type { CashFlow, ProjectionBasis } from '#projection';

/**
 * Scalar TypeScript written for speed, for `threeFundRatchets` alone: the funds' growth is worked out once a
 * scenario, and each policy's state stays in local variables. Gives the book's totals in one scenario.
 */
export function tightLoop(
  policies: readonly Policy[],
  basis: ProjectionBasis,
  { months, levels, deflators }: ScenarioSet,
  scenario: number,
): Record<CashFlow, number> {
  const start = scenario * (months + 1);
  const [growthA, growthB, growthC] = policies[0].holdings.map((holding) => {
    const { weights, fee } = basis.market.fund(holding.fund);
    const factor = (at: number) =>
      weights.reduce((sum, w, i) => sum + (w * levels[i][at + 1]) / levels[i][at], 0);
    return Float64Array.from({ length: months }, (_, j) => factor(start + j) * Math.exp(-fee / 12));
  });

  const totals = { claims: 0, riderFees: 0, baseFees: 0, expenses: 0 };
  for (const policy of policies) {
    const { termMonths, holdings, baseFee, riderFee } = policy;
    const { mortality, lapse, expenses } = basis.assumptionsFor(policy);
    if (!lapse.dynamic) throw new Error('the tight loop needs dynamic lapses');
    const { slope, trigger, min, max } = lapse.dynamic;
    const deathRates = mortality.monthlyRates(policy, termMonths);
    const lapseRates = lapse.monthlyRates(policy, termMonths);
    const amounts = expenses.monthlyAmounts(termMonths);
    const kept = Math.exp(-(baseFee + riderFee) / 12);
    let a = holdings[0].value;
    let b = holdings[1].value;
    let c = holdings[2].value;
    let base = policy.deathBase;
    let inForce = policy.count;
    let anniversary = 11 - (policy.durationMonths % 12);
    let claims = 0;
    let exposure = 0;
    let spent = 0;
    for (let j = 0; j < termMonths; j++) {
      a *= growthA[j] * kept;
      b *= growthB[j] * kept;
      c *= growthC[j] * kept;
      const account = a + b + c;
      const weight = inForce * deflators[start + j + 1];
      exposure += weight * account;
      spent += weight * amounts[j];
      if (base > account) claims += weight * deathRates[j] * (base - account);
      if (j === anniversary) {
        if (account > base) base = account;
        anniversary += 12;
      }
      const multiplier = 1 - slope * (base / account - trigger);
      const bounded = multiplier < min ? min : multiplier > max ? max : multiplier;
      inForce *= (1 - deathRates[j]) * (1 - lapseRates[j] * bounded);
    }
    const feesPerRate = (exposure * Math.expm1((baseFee + riderFee) / 12)) / (baseFee + riderFee);
    totals.claims += claims;
    totals.riderFees += feesPerRate * riderFee;
    totals.baseFees += feesPerRate * baseFee;
    totals.expenses += spent;
  }
  return totals;
}
