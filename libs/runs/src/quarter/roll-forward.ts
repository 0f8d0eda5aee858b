// A policy and its assumptions some months on, had markets followed their forward rates.
import { pow } from '#numerics';
import { accountValue, type AssumptionBasis, type Policy } from '#policy';
import {
  aged,
  contractOf,
  forwardScenario,
  openingStates,
  rollForward,
  type ProjectionBasis,
} from '#projection';
import type { BookAssumptions } from '../assumptions/basis.js';

/** The product's steps take their course, and the count stays. The term must be longer than `months`. */
export function rollerOf(basis: ProjectionBasis, months: number): (policy: Policy) => Policy {
  const scenario = forwardScenario(basis.market, months);
  return (policy) => {
    const rolled = rollForward(policy, basis, scenario, 0, months).policy;
    if (months === 0 || policy.holdings.some(({ allocation }) => allocation !== undefined)) return rolled;
    // The funds keep their opening proportions; their drift belongs to the markets.
    const account = accountValue(rolled);
    return {
      ...rolled,
      holdings: rolled.holdings.map((held) => ({ ...held, value: account * (held.allocation ?? 0) })),
    };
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
      : { ...(roll(policy).history?.state ?? openingStates(then)(policy)), ...opening };
    // Today's states are measured against today's levels.
    const levels = Object.fromEntries(product.levels.map((name) => [name, 1]));
    return { ...aged(policy, months), holdings: today.holdings, history: { months, state, levels } };
  };
}

function rollSet<Set extends Partial<AssumptionBasis>>(set: Set, months: number): Set {
  const { mortality, expenses } = set;
  const improvement = typeof mortality === 'object' ? mortality.improvement : undefined;
  return {
    ...set,
    ...(expenses && {
      expenses: { ...expenses, perPolicy: expenses.perPolicy * pow(1 + expenses.inflation, months / 12) },
    }),
    ...(typeof mortality === 'object' &&
      improvement && {
        mortality: {
          ...mortality,
          improvement: { ...improvement, firstMonth: improvement.firstMonth + months },
        },
      }),
  };
}

/** Expenses inflate and mortality improves as they were assumed to. */
export const rollAssumptions = (book: BookAssumptions, months: number): BookAssumptions => ({
  ...rollSet(book, months),
  overrides: book.overrides?.map((override) => rollSet(override, months)),
});
