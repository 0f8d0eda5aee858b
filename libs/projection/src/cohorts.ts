// A policy with elections is a weighted sum of cohorts: one for each anniversary on which it may choose, and one that
// never does. Until they choose they are alike, so the weights are the same in every scenario.
import { NumericalError } from '#errors';
import { type Policy, shockedLapseRate } from '#policy';
import { type Node, policyValue } from '#product';
import { bind, type Binding, type Cohort, contractOf, WHOLE_POLICY } from './binding.js';
import type { ProjectionBasis } from './tile.js';

/** The anniversaries after which a month is left, up to `lastMonth`. */
export function anniversariesOf({ policy }: Binding, lastMonth = Infinity): number[] {
  const months: number[] = [];
  const last = Math.min(lastMonth, policy.termMonths - 1);
  for (let month = 12 - (policy.durationMonths % 12); month <= last; month += 12) months.push(month);
  return months;
}

function rateOf(binding: Binding, name: string, formula: Node, month: number): number {
  const rate = policyValue(formula, binding.read, month);
  if (!Number.isFinite(rate)) {
    throw new NumericalError(
      `policy ${JSON.stringify(binding.policy.id)} has no finite rate of ${name} in month ${month}`,
    );
  }
  const held = Math.min(1, Math.max(0, rate));
  const shock = binding.contract.elections?.get(name);
  return shock ? shockedLapseRate(held, shock) : held;
}

/** The first never chooses by `lastMonth`. Any shock gives the same cohorts in the same order, some with no weight. */
export function cohortsOf(binding: Binding, lastMonth?: number): readonly Cohort[] {
  let cohorts = [WHOLE_POLICY];
  for (const name of binding.contract.product.elections.keys()) {
    if (name === binding.contract.electedNow) continue;
    const formula = binding.shape.electionRates.get(name);
    let waiting = 1;
    const choosing = anniversariesOf(binding, lastMonth).map((month) => {
      const rate = formula ? rateOf(binding, name, formula, month) : 0;
      const share = waiting * rate;
      waiting *= 1 - rate;
      return { month, share };
    });
    cohorts = cohorts.flatMap(({ choices, weight }) => [
      { choices, weight: weight * waiting },
      ...choosing.map(({ month, share }) => ({
        choices: new Map(choices).set(name, month),
        weight: weight * share,
      })),
    ]);
  }
  return cohorts;
}

/** The last month that a cohort shares with the first. */
export const lastSharedMonth = ({ choices }: Cohort): number => Math.min(...choices.values());

/** The months of all a policy's cohorts, which is what it costs to value. */
export function monthsProjected(policy: Policy, basis: ProjectionBasis): number {
  if (contractOf(basis, policy).product.elections.size === 0) return policy.termMonths;
  const [, ...choosing] = cohortsOf(bind(policy, basis));
  return choosing.reduce(
    (months, cohort) => months + (cohort.weight > 0 ? policy.termMonths - lastSharedMonth(cohort) : 0),
    policy.termMonths,
  );
}
