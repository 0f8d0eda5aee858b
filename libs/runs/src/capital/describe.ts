// What capital needs to know of a policy besides its values.
import { nameKey } from '#errors';
import { accountValue, hasGuarantee, type Policy } from '#policy';
import { contractOf, deathBenefits, surrenders, type ProjectionBasis } from '#projection';
import { overheadValues } from '../assumptions/overheads.js';
import { projectionBasisOf } from '../book/basis.js';
import { meetsAll } from '../portfolio/conditions.js';
import { labelOf } from '../portfolio/groups.js';
import type { Description } from '../shocks/by-policy.js';
import type { CapitalBasis } from './basis.js';
import { luckOf } from './run-off/sample.js';

/**
 * Amounts are for a whole row. `expenses` are those of one year, and `overheads` a present value. `canSurrender` and
 * `isGroup` are 1 or 0.
 */
type LeavingFact =
  'canSurrender' | 'isGroup' | 'surrenderValue' | 'surrenderExpense' | 'expenses' | 'overheads';

export type LifeDescription = Description<LeavingFact | 'guaranteed'>;
/** `entry` is its place among the run's products. */
export type TodaysDescription = Description<LeavingFact | 'guaranteed' | 'deathBenefit' | 'entry' | 'luck'>;

export function lifeDescriber(
  basis: CapitalBasis,
  projection: ProjectionBasis,
): (policy: Policy) => LifeDescription {
  const { assumptions, productColumn, groupBusiness = [] } = basis;
  const surrenderOf = surrenders(projection);
  const overheadsFor = overheadValues(assumptions, projection.market.curve);
  return (policy) => {
    const { product } = contractOf(projection, policy);
    const surrender = surrenderOf(policy);
    const inForce = policy.count * (policy.remaining ?? 1);
    const type = productColumn ? nameKey(labelOf(productColumn, policy)) : '';
    const monthly = product.assumptions.has('expenses')
      ? projection.assumptionsFor(policy).expenses.monthlyAmounts(1)[0]
      : 0;
    return {
      // Products with no label are not one type.
      product: policy.terms && !type ? `#${product.name}` : type,
      facts: {
        canSurrender: Number(surrender !== undefined),
        isGroup: Number(groupBusiness.some((conditions) => meetsAll(conditions, policy))),
        surrenderValue: inForce * (surrender?.value ?? 0),
        surrenderExpense: inForce * (surrender?.expense ?? 0),
        expenses: inForce * 12 * monthly,
        overheads: policy.count * overheadsFor(policy),
        guaranteed: Number(!policy.terms && hasGuarantee(policy)),
      },
    };
  };
}

const standardDeathBenefit = (policy: Policy): number =>
  Math.max(accountValue(policy), policy.deathRule === 'living' ? policy.livingBase : policy.deathBase);

function todaysDescriber(basis: CapitalBasis): (policy: Policy) => TodaysDescription {
  const projection = projectionBasisOf(basis);
  const [describe, deathBenefitOf] = [lifeDescriber(basis, projection), deathBenefits(projection)];
  return (policy) => {
    const { product, facts } = describe(policy);
    const deathBenefit =
      policy.terms || policy.history ? deathBenefitOf(policy) : standardDeathBenefit(policy);
    return {
      product,
      facts: {
        ...facts,
        deathBenefit: policy.count * (policy.remaining ?? 1) * deathBenefit,
        entry: policy.product ?? 0,
        luck: luckOf(policy.id),
      },
    };
  };
}

/** Only the shards that describe policies pay for setting it up. */
export function describerOf(basis: CapitalBasis): (policy: Policy) => TodaysDescription {
  let describe: ReturnType<typeof todaysDescriber> | undefined;
  return (policy) => (describe ??= todaysDescriber(basis))(policy);
}
