// A policy and its assumptions some months on, had markets followed their forward rates.
import type { Curve, Market, ScenarioSet } from '#market';
import { pow } from '#numerics';
import { accountValue, createAssumptions, type AssumptionBasis, type Policy } from '#policy';
import { explainPolicy } from '#projection';
import type { BookAssumptions } from '../assumptions/basis.js';

const NO_DECREMENTS = createAssumptions({ mortality: 'none' });

export const aged = (policy: Policy, months: number): Policy => ({
  ...policy,
  ageMonths: policy.ageMonths + months,
  durationMonths: policy.durationMonths + months,
  termMonths: policy.termMonths - months,
  accumulationMonths: policy.accumulationMonths.map((month) => month - months).filter((month) => month > 0),
});

function forwardScenario(curve: Curve, indices: number, months: number): ScenarioSet {
  const deflators = Float64Array.from({ length: months + 1 }, (_, month) => curve.discount(month / 12));
  const level = deflators.map((deflator) => 1 / deflator);
  return { count: 1, months, deflators, levels: Array.from({ length: indices }, () => level) };
}

/** Fees, roll-ups, ratchets and withdrawals take their course. The term must be longer than `months`. */
export function rollerOf(market: Market, months: number): (policy: Policy) => Policy {
  if (months === 0) return (policy) => policy;
  const scenario = forwardScenario(market.curve, market.fund(null).weights.length, months + 1);
  const basis = { market, assumptionsFor: () => NO_DECREMENTS };
  return (policy) => {
    // One month more, so that the last month that is read is not a maturity.
    const short = {
      ...policy,
      termMonths: months + 1,
      accumulationMonths: policy.accumulationMonths.filter((month) => month <= months),
    };
    const state = explainPolicy(short, basis, scenario, 0).months[months - 1];
    const { deathBase, livingBase, withdrawalBalance } = state;
    const before = accountValue(policy);
    const holdings = policy.holdings.map((holding) => ({
      ...holding,
      value: state.accountValue * (before > 0 ? holding.value / before : 1 / policy.holdings.length),
    }));
    return { ...aged(policy, months), holdings, deathBase, livingBase, withdrawalBalance };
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
