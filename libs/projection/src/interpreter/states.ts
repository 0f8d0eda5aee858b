// A policy's state at the valuation date and at later months.
import type { Market, ScenarioSet } from '#market';
import type { Assumptions, Policy } from '#policy';
import { type MonthType, partsOf } from '#product';
import { bind, Binding, type Cohort, contractOf, unbounded } from '../binding.js';
import { cohortsOf } from '../cohorts.js';
import { checkHorizon } from '../horizon.js';
import type { ProjectionBasis } from '../tile.js';
import { type MarketMove, Path } from './path.js';
import { Walk } from './walk.js';

/** The one scenario in which every index earns today's forward rates. */
export function forwardScenario(market: Market, months: number): ScenarioSet {
  const deflators = Float64Array.from({ length: months + 1 }, (_, month) =>
    market.curve.discount(month / 12),
  );
  const level = deflators.map((deflator) => 1 / deflator);
  return { count: 1, months, deflators, levels: market.fund(null).weights.map(() => level) };
}

const stateOf = ({ shape }: Binding, walk: Walk): Record<string, number> =>
  Object.fromEntries([...shape.state].map(([name, node]) => [name, walk.valueOf(node)]));

/** The values with which a policy's product opens its states. */
export function openingStates(basis: ProjectionBasis): (policy: Policy) => Record<string, number> {
  const scenario = forwardScenario(basis.market, 0);
  return (policy) => {
    const binding = bind(policy, basis);
    return stateOf(binding, new Walk(binding, new Path(binding, scenario, 0, 0)));
  };
}

/** The checks of its product that a policy fails, each with the first column that it reads. */
export function failedChecks(policy: Policy, basis: ProjectionBasis): { column: string; cause: string }[] {
  const { checks, columns } = contractOf(basis, policy).product;
  if (checks.size === 0) return [];
  return bind(policy, basis).shape.opening.happenings.flatMap((each) => {
    const formula = 'cause' in each ? checks.get(each.cause) : undefined;
    if (!formula || !('cause' in each)) return [];
    const names = partsOf(formula).flatMap((part) => (part.kind === 'name' ? part.name : []));
    const column = names.find((name) => columns.has(name) || name.endsWith('_months')) ?? 'policy_id';
    return [{ column, cause: each.cause }];
  });
}

/** What one policy would be paid, and would give up, on surrender at the valuation date. */
export interface Surrender {
  readonly value: number;
  readonly account: number;
  /** What the insurer spends besides; negative where it claws commission back. */
  readonly expense: number;
}

/** After any move in the market. It gives nothing for a policy that its product says cannot surrender. */
export function surrenders(
  basis: ProjectionBasis,
  move?: MarketMove,
): (policy: Policy) => Surrender | undefined {
  const scenario = forwardScenario(basis.market, 1);
  return (policy) => {
    const binding = bind(policy, basis);
    const walk = new Walk(binding, new Path(binding, scenario, 0, 1, move));
    const { isAllowed, value, account, expense } = binding.shape.surrender;
    walk.surrender();
    return walk.valueOf(isAllowed)
      ? { value: walk.valueOf(value), account: walk.valueOf(account), expense: walk.valueOf(expense) }
      : undefined;
  };
}

/** What one policy is paid by its exits if it dies in the first month, with no move in the market. */
export function deathBenefits(basis: ProjectionBasis): (policy: Policy) => number {
  const still = Float64Array.of(1, 1);
  const scenario = {
    count: 1,
    months: 1,
    deflators: still,
    levels: basis.market.fund(null).weights.map(() => still),
  };
  const always = (rate: number) => (_life: unknown, months: number) => new Float64Array(months).fill(rate);
  return (policy) => {
    const given = basis.assumptionsFor(policy);
    const dying: Assumptions = {
      ...given,
      mortality: { ...given.mortality, monthlyRates: always(1), catastrophe: always(1) },
      lapse: { ...given.lapse, monthlyRates: always(0) },
    };
    const binding = new Binding(policy, unbounded(contractOf(basis, policy)), dying, basis.market);
    const exits = binding.contract.product.flows
      .filter(({ verb }) => verb === 'exit')
      .map(({ name }) => name);
    const walk = new Walk(binding, new Path(binding, scenario, 0, 1));
    let [paid, leaving] = [0, 0];
    walk.advance(({ payments, leavers }) => {
      for (const { share } of leavers) leaving += walk.valueOf(share);
      for (const { inFlow, step, amount } of payments)
        if (inFlow && exits.includes(step.name)) paid += walk.valueOf(amount);
    });
    // A product may take only a multiple of the death rate.
    return leaving > 0 ? paid / leaving : 0;
  };
}

export interface Rolled {
  /** With its `count` as it was. Valued on the rest of the scenario, it has the rest of the cash flows. */
  readonly policy: Policy;
  /** The share of the holders who have made these elections. */
  readonly weight: number;
  /** The share of that count that is expected to be in force, having made them. */
  readonly inForce: number;
}

/** The policy of those who have made no further election, with the cohorts of those who have. */
export interface RolledPolicy extends Rolled {
  readonly others: readonly Rolled[];
}

/** A policy at the end of a month before its last, in one scenario of the set. */
export function rollForward(
  policy: Policy,
  basis: ProjectionBasis,
  scenarios: ScenarioSet,
  scenario: number,
  months: number,
): RolledPolicy {
  if (months >= policy.termMonths) throw new RangeError(`policy ${policy.id} ends within ${months} months`);
  if (months === 0) return { policy, weight: 1, inForce: 1, others: [] };
  checkHorizon(scenarios, scenario + 1, months);
  // A boundary limits what is valued, and not what happens.
  const binding = new Binding(
    policy,
    unbounded(contractOf(basis, policy)),
    basis.assumptionsFor(policy),
    basis.market,
  );
  const [first, ...others] = cohortsOf(binding, months)
    .filter(({ weight }, i) => i === 0 || weight > 0)
    .map((cohort) => rollCohort(binding, new Path(binding, scenarios, scenario, months), months, cohort));
  return { ...first, others };
}

type Look = (month: Binding['shape']['months'][MonthType], walk: Walk) => void;

/** `look` sees each month's values. */
export const rollCohort = (
  binding: Binding,
  path: Path,
  months: number,
  cohort: Cohort,
  look?: Look,
): Rolled => walkTo(binding, path, new Walk(binding, path, undefined, cohort), months, cohort, look);

export function walkTo(
  binding: Binding,
  path: Path,
  walk: Walk,
  months: number,
  cohort: Cohort,
  look?: Look,
): Rolled {
  const { policy } = binding;
  while (path.month < months - 1) walk.advance(look && ((month) => look(month, walk)));
  let [inForce, account, parts] = [1, 0, [0]];
  walk.advance((month) => {
    look?.(month, walk);
    [inForce, account] = [walk.valueOf(month.inForce), walk.valueOf(month.account)];
    parts = month.balances?.map((balance) => walk.valueOf(balance)) ?? path.unitParts;
  });

  const whole = parts.reduce((sum, part) => sum + part);
  const holdings = policy.holdings.map((holding, i) => ({
    ...holding,
    value: whole > 0 ? account * (parts[i] / whole) : 0,
    allocation: binding.share(i),
  }));
  const levels = binding.contract.product.levels.map((name): [string, number] => [
    name,
    binding.read({ kind: 'levelSoFar', name }) * path.levelOf(name),
  ]);
  const history = {
    ...policy.history,
    months: (policy.history?.months ?? 0) + months,
    state: {
      ...stateOf(binding, walk),
      ...Object.fromEntries([...cohort.choices.keys()].map((name) => [name, 1])),
    },
    levels: Object.fromEntries(levels),
  };
  return {
    policy: { ...aged(policy, months), holdings, history },
    weight: cohort.weight,
    inForce: cohort.weight * inForce,
  };
}

/** The dates of a policy some months on. Its `history` must then say that they have passed. */
export const aged = (policy: Policy, months: number): Policy => ({
  ...policy,
  ageMonths: policy.ageMonths + months,
  durationMonths: policy.durationMonths + months,
  termMonths: policy.termMonths - months,
});
