import type { ScenarioSet } from '#market';
import type { Policy } from '#policy';
import { bind, type Cohort } from '../binding.js';
import { cohortsOf, lastSharedMonth } from '../cohorts.js';
import type { ProjectionBasis } from '../tile.js';
import { Path } from './path.js';
import { walkTo, type Rolled } from './states.js';
import { Walk } from './walk.js';

/**
 * A policy at the end of each whole year before its last month, in one scenario: those who have made no election, and
 * one cohort that stands for all who have. `luck`, from 0 to 1, picks that cohort by its weight.
 */
export function rollYearly(
  policy: Policy,
  basis: ProjectionBasis,
  scenarios: ScenarioSet,
  scenario: number,
  luck: number,
): Rolled[][] {
  const years = Math.floor((policy.termMonths - 1) / 12);
  const binding = bind(policy, basis);
  const [never, ...choosing] = cohortsOf(binding, 12 * years);
  const byYear = Array.from({ length: years }, (): Rolled[] => []);
  function follow(cohort: Cohort, weightAt: (month: number) => number): void {
    const path = new Path(binding, scenarios, scenario, 12 * years);
    const walk = new Walk(binding, path, undefined, cohort);
    byYear.forEach((rolled, year) => {
      const month = 12 * (year + 1);
      const [weight, choices] = [
        weightAt(month),
        new Map([...cohort.choices].filter(([, at]) => at <= month)),
      ];
      if (weight > 0) rolled.push(walkTo(binding, path, walk, month, { choices, weight }));
    });
  }
  follow(never, (month) =>
    choosing.reduce((sum, each) => sum + (lastSharedMonth(each) > month ? each.weight : 0), never.weight),
  );
  let left = luck * (1 - never.weight);
  const chosen = choosing.find(({ weight }) => weight > 0 && (left -= weight) <= 0);
  if (chosen) follow(chosen, (month) => (lastSharedMonth(chosen) <= month ? 1 - never.weight : 0));
  return byYear;
}
