// A policy through some months of a known path, with what happens on the way.
import type { ScenarioSet } from '#market';
import { mapFlows, outgoOf, type Policy } from '#policy';
import { Binding, type Cohort, contractOf, unbounded } from '../binding.js';
import { cohortsOf } from '../cohorts.js';
import { checkHorizon } from '../horizon.js';
import type { ProjectionBasis } from '../tile.js';
import { Path } from './path.js';
import { rollCohort, type Rolled } from './states.js';

/** For one policy in force at the start of the path. Outgo is claims and expenses less fees, and is not discounted. */
export interface FollowedMonth {
  readonly outgo: number;
  readonly expenses: number;
  /** The share that leaves by each exit, and the part of the outgo that it causes. */
  readonly exits: readonly { readonly name: string; readonly share: number; readonly outgo: number }[];
}

export interface Followed extends Rolled {
  readonly choices: Cohort['choices'];
  readonly months: readonly FollowedMonth[];
}

const OUTGO_SIGNS = mapFlows((flow) => outgoOf(mapFlows((other) => Number(other === flow))));

/**
 * Each cohort of a policy after `months`, which may be its whole term, in the set's first scenario. With `choices`
 * there is one cohort, which makes each of those elections at the end of the month given, and no other.
 */
export function followPolicy(
  policy: Policy,
  basis: ProjectionBasis,
  path: ScenarioSet,
  months: number,
  choices?: Cohort['choices'],
): Followed[] {
  if (months === 0) return [{ policy, weight: 1, inForce: 1, choices: new Map(), months: [] }];
  checkHorizon(path, 1, months);
  const contract = unbounded(contractOf(basis, policy));
  const binding = new Binding(policy, contract, basis.assumptionsFor(policy), basis.market);
  const cohorts = choices ? [{ choices, weight: 1 }] : cohortsOf(binding, months);
  return cohorts
    .filter(({ weight }, i) => i === 0 || weight > 0)
    .map((cohort) => {
      const seen: FollowedMonth[] = [];
      const rolled = rollCohort(
        binding,
        new Path(binding, path, 0, months),
        months,
        cohort,
        (month, walk) => {
          const exits: { name: string; share: number; outgo: number }[] = [];
          for (const { name, share } of month.leavers) {
            const known = exits.find((exit) => exit.name === name);
            if (known) known.share += walk.valueOf(share);
            else exits.push({ name, share: walk.valueOf(share), outgo: 0 });
          }
          let [outgo, expenses] = [0, 0];
          for (const { step, total, amount } of month.payments) {
            if (!total) continue;
            const paid = OUTGO_SIGNS[total] * walk.valueOf(amount);
            const exit = exits.find(({ name }) => name === step.name);
            if (exit) exit.outgo += paid;
            outgo += paid;
            if (total === 'expenses') expenses += paid;
          }
          seen.push({ outgo, expenses, exits });
        },
      );
      return { ...rolled, choices: cohort.choices, months: seen };
    });
}
