import type { DeathRule, LivingType, Policy } from '#policy';
import { Step } from './layout.js';

const YEARLY: Partial<Record<DeathRule, readonly [death: number, living: number]>> = {
  rollup: [Step.RollUpDeath, Step.RollUpLiving],
  'rollup-ratchet': [Step.RollUpDeath, Step.RollUpLiving],
};

const STEPPED: typeof YEARLY = {
  ratchet: [Step.RatchetDeath, Step.RatchetLiving],
  'rollup-ratchet': [Step.RatchetDeath, Step.RatchetLiving],
  reset: [Step.ResetDeath, Step.ResetLiving],
};

const AT_MATURITY: Partial<Record<LivingType, number>> = {
  maturity: Step.PayBase,
  income: Step.PayBase,
  accumulation: Step.Accumulate,
  withdrawal: Step.PayBalance,
};

const stepsOf = (table: typeof YEARLY, { deathRule, livingRule }: Policy): number =>
  (table[deathRule]?.[0] ?? 0) | (table[livingRule]?.[1] ?? 0);

export const withdraws = ({ livingType }: Policy): boolean =>
  livingType === 'withdrawal' || livingType === 'lifetime-withdrawal';

export const rolloverMonths = (policy: Policy): readonly number[] =>
  policy.livingType === 'accumulation'
    ? policy.accumulationMonths.filter((month) => month > 0 && month < policy.termMonths)
    : [];

/** The months in which more happens than charges, deaths and lapses: month, steps, month, steps, … */
export function eventsOf(policy: Policy): number[] {
  const { termMonths, durationMonths, stepYears } = policy;
  const yearly = stepsOf(YEARLY, policy) | (withdraws(policy) ? Step.Withdraw : 0);
  const stepped = stepsOf(STEPPED, policy);
  const rollovers = rolloverMonths(policy);

  const events: number[] = [];
  for (let month = 0; month < termMonths;) {
    const anniversary = month + 12 - ((durationMonths + month) % 12);
    const rollover = rollovers.find((date) => date > month) ?? Infinity;
    month = Math.min(anniversary, rollover, termMonths);
    let steps = month === anniversary ? yearly : 0;
    if ((durationMonths + month) % (12 * stepYears) === 0) steps |= stepped;
    if (month === rollover) steps |= Step.Accumulate;
    if (month === termMonths) steps |= Step.Mature | (AT_MATURITY[policy.livingType] ?? 0);
    if (steps !== 0) events.push(month, steps);
  }
  return events;
}
