// A policy some months on, had markets followed their forward rates.
import { accountValue, type Policy } from '#policy';
import {
  aged,
  contractOf,
  forwardScenario,
  openingStates,
  rollForward,
  type ProjectionBasis,
} from '#projection';

/**
 * The product's steps take their course, and the count stays. It is shared between the cohorts of any elections, with
 * first that which has made none. The term must be longer than `months`.
 */
export function rollerOf(basis: ProjectionBasis, months: number): (policy: Policy) => Policy[] {
  const scenario = forwardScenario(basis.market, months);
  return (policy) => {
    const first = rollForward(policy, basis, scenario, 0, months);
    const drifts = months === 0 || policy.holdings.some(({ allocation }) => allocation !== undefined);
    return [first, ...first.others].map(({ policy: rolled, weight }) => {
      // The funds keep their opening proportions; their drift belongs to the markets.
      const account = accountValue(rolled);
      const holdings = drifts
        ? rolled.holdings
        : rolled.holdings.map((held) => ({ ...held, value: account * (held.allocation ?? 0) }));
      return { ...rolled, count: weight * rolled.count, holdings };
    });
  };
}

/** Last quarter's contract, with the funds and states of today's row. A state that today's product lacks is rolled. */
export function moverOf(
  then: ProjectionBasis,
  now: ProjectionBasis,
  months: number,
): (policy: Policy, today: Policy) => Policy {
  const [roll, statesOf] = [rollerOf(then, months), openingStates(now)];
  return (policy, today) => {
    const { product } = contractOf(then, policy);
    const opening = statesOf(today);
    const isWhole = [...product.state.keys()].every((name) => Object.hasOwn(opening, name));
    const state = isWhole
      ? opening
      : { ...(roll(policy)[0].history?.state ?? openingStates(then)(policy)), ...opening };
    // Today's states are measured against today's levels.
    const levels = Object.fromEntries(product.levels.map((name) => [name, 1]));
    return { ...aged(policy, months), holdings: today.holdings, history: { months, state, levels } };
  };
}
