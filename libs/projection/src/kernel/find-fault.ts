import { NumericalError } from '#errors';
import type { ScenarioSet } from '#market';
import { Binding, contractOf } from '../binding.js';
import { Path } from '../interpreter/path.js';
import { notFinite, Walk } from '../interpreter/walk.js';
import { POLICY_BLOCK, type Variant } from '../tile.js';
import type { Workspace } from './tile/workspace.js';

/**
 * The kernel knows only that a block of policies has no finite sum in some scenario: number `lane` of the set, and
 * `scenario` of the run. The interpreter takes them through it again, and throws at the month and formula.
 */
export function throwFault(space: Workspace, firstPolicy: number, set: ScenarioSet, lane: number, scenario: number): never {
  const { tile, basis, sums } = space;
  const policies = tile.policies.slice(firstPolicy, firstPolicy + POLICY_BLOCK);
  const variants: readonly Variant[] = [{}, ...(tile.variants ?? [])];
  for (const variant of variants) {
    for (const policy of policies) {
      const contract = variant.contractFor?.(policy) ?? contractOf(basis, policy);
      const binding = new Binding(policy, contract, variant.assumptionsFor?.(policy) ?? basis.assumptionsFor(policy), basis.market);
      const path = new Path(binding, set, lane, policy.termMonths, variant);
      try {
        const walk = new Walk(binding, path, scenario);
        while (path.month < policy.termMonths) walk.advance();
        walk.close();
      } catch (error) {
        if (variant === variants[0] || !(error instanceof NumericalError)) throw error;
        throw new NumericalError(`under a shock, ${error.message}`);
      }
    }
  }
  const suspect = policies.find((_, i) => !sums.isFinite(firstPolicy + i));
  if (suspect && tile.greeks) throw notFinite(suspect.id, scenario, 'its value is finite, but a Greek is not');
  throw notFinite((suspect ?? policies[0]).id, scenario, 'its amounts, or those of the policies after it, are too large to add up');
}
