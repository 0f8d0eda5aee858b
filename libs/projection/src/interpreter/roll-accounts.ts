// A policy through some months of a known path, with all that enters and leaves its account.
import type { ScenarioSet } from '#market';
import type { CashFlow, Policy } from '#policy';
import { FUND_RETURN, LEFT_IN_ACCOUNTS, withLeakageFlows, type Product } from '#product';
import { Binding, contractOf, unbounded } from '../binding.js';
import { cohortsOf } from '../cohorts.js';
import type { ProjectionBasis } from '../tile.js';
import { Path } from './path.js';
import { rollCohort, type Rolled } from './states.js';

/** The insurer's own flows, and the gross ones. Each is measured, and none is a balance of the others. `notExpenses` is a part of `expenses`. */
export type Movement = CashFlow | 'premiums' | 'benefits' | 'fundReturn' | 'notExpenses';

const known = new WeakMap<Product, Map<string, Movement>>();

function grossSteps(product: Product): Map<string, Movement> {
  let steps = known.get(product);
  if (steps) return steps;
  steps = new Map([
    [FUND_RETURN, 'fundReturn'],
    [LEFT_IN_ACCOUNTS, 'benefits'],
  ]);
  for (const { name, verb, mark } of product.flows) {
    if (mark === 'not-an-expense') steps.set(name, 'notExpenses');
    else if (verb === 'receive') steps.set(name, 'premiums');
    else if (verb === 'exit' || verb === 'withdraw') steps.set(name, 'benefits');
  }
  known.set(product, steps);
  return steps;
}

/**
 * Each cohort after `months`, which may be the whole term, in the set's first scenario. `take` is given each amount for
 * the whole row, with the month at whose end it falls, from 0. `choices` has the month of each election that a cohort has just made.
 */
export function rollWithAccounts(
  policy: Policy,
  basis: ProjectionBasis,
  path: ScenarioSet,
  months: number,
  take: (movement: Movement, month: number, amount: number) => void,
): (Rolled & { readonly choices: ReadonlyMap<string, number> })[] {
  const given = unbounded(contractOf(basis, policy));
  const contract = { ...given, product: withLeakageFlows(given.product) };
  const steps = grossSteps(given.product);
  const binding = new Binding(policy, contract, basis.assumptionsFor(policy), basis.market);
  return cohortsOf(binding, months)
    .filter(({ weight }) => weight > 0)
    .map((cohort) => {
      const [own, count] = [new Path(binding, path, 0, months), policy.count * cohort.weight];
      const rolled = rollCohort(binding, own, months, cohort, ({ payments }, walk) => {
        for (const { step, total, inFlow, atStart, amount } of payments) {
          const month = own.month - Number(atStart ?? false);
          const [paid, gross] = [count * walk.valueOf(amount), inFlow && steps.get(step.name)];
          if (total) take(total, month, paid);
          if (gross) take(gross, month, paid);
        }
      });
      return { ...rolled, choices: cohort.choices };
    });
}
