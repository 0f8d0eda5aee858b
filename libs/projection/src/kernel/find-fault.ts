// The kernel knows only that something is not finite in some scenario. The interpreter takes the policies through that
// scenario again, and throws at the month and formula.
import { NumericalError } from '#errors';
import type { ScenarioSet } from '#market';
import type { Policy } from '#policy';
import { Binding, contractOf } from '../binding.js';
import { cohortsOf } from '../cohorts.js';
import { Path } from '../interpreter/path.js';
import { notFinite, Walk } from '../interpreter/walk.js';
import { POLICY_BLOCK, type Variant } from '../tile.js';
import type { Workspace } from './tile/workspace.js';

/** Number `lane` of a block, which starts with the run's scenario `first`. */
export interface Suspect {
  readonly block: ScenarioSet;
  readonly first: number;
  readonly lane: number;
}

export function retrace(
  { tile, basis }: Workspace,
  policies: readonly Policy[],
  { block, first, lane }: Suspect,
): void {
  const variants: readonly Variant[] = [{}, ...(tile.variants ?? [])];
  for (const variant of variants) {
    for (const policy of policies) {
      const contract = variant.contractFor?.(policy) ?? contractOf(basis, policy);
      const binding = new Binding(
        policy,
        contract,
        variant.assumptionsFor?.(policy) ?? basis.assumptionsFor(policy),
        basis.market,
      );
      try {
        for (const cohort of cohortsOf(binding)) {
          const path = new Path(binding, block, lane, policy.termMonths, variant);
          const walk = new Walk(binding, path, first + lane, cohort);
          while (path.month < policy.termMonths) walk.advance();
          walk.close();
        }
      } catch (error) {
        if (variant === variants[0] || !(error instanceof NumericalError)) throw error;
        throw new NumericalError(`under a shock, ${error.message}`);
      }
    }
  }
}

/** For a block of policies whose sum is not finite. */
export function throwFault(space: Workspace, firstPolicy: number, suspect: Suspect): never {
  const policies = space.tile.policies.slice(firstPolicy, firstPolicy + POLICY_BLOCK);
  retrace(space, policies, suspect);
  const policy = policies.find((_, i) => !space.sums.isFinite(firstPolicy + i));
  const cause =
    policy && space.tile.greeks
      ? 'its value is finite, but a Greek is not'
      : 'its amounts, or those of the policies after it, are too large to add up';
  throw notFinite((policy ?? policies[0]).id, suspect.first + suspect.lane, cause);
}
