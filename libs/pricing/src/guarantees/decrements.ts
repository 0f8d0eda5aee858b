import { log1p } from '#numerics';
import { accountValue, type Assumptions, type Policy } from '#policy';

/** When a death benefit is paid. The projection pays at the month's end. */
export const DEATH_TIMINGS = ['month-end', 'year-end', 'moment-of-death'] as const;
export type DeathTiming = (typeof DEATH_TIMINGS)[number];

/** So many policies are paid at this month from the valuation date, which need not be whole. */
export interface Payment {
  readonly month: number;
  readonly weight: number;
}

export interface Decrements {
  readonly deaths: Payment[];
  readonly lapses: Payment[];
  /** By month, from 1: the policies in force at its start, and after its deaths. */
  readonly opening: Float64Array;
  readonly survivors: Float64Array;
}

// Gauss-Legendre on (0, 1).
const NODES = [0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262];
const WEIGHTS = [0.17392742256872692, 0.3260725774312731, 0.3260725774312731, 0.17392742256872692];

/** Under a constant force. The share of deaths so far is x², because a new put's value grows as √t. */
function momentsOfDeath(month: number, rate: number, deaths: number): Payment[] {
  const q = Math.min(rate, 1 - Number.EPSILON);
  return NODES.map((x, i) => ({
    month: month - 1 + log1p(-x * x * q) / log1p(-q),
    weight: deaths * 2 * x * WEIGHTS[i],
  }));
}

/** Those of a policy whose lapses do not depend on the market. */
export function decrements(policy: Policy, assumptions: Assumptions, timing: DeathTiming): Decrements {
  const { termMonths, durationMonths } = policy;
  const deathRates = assumptions.mortality.monthlyRates(policy, termMonths);
  const lapseRates = assumptions.lapse.monthlyRates(policy, termMonths);
  const [opening, survivors] = [new Float64Array(termMonths + 1), new Float64Array(termMonths + 1)];
  const deaths: Payment[] = [];
  const lapses: Payment[] = [];
  let inForce = policy.count;
  let unpaid = 0;
  for (let month = 1; month <= termMonths; month++) {
    opening[month] = inForce;
    const dying = inForce * deathRates[month - 1];
    survivors[month] = inForce -= dying;
    unpaid += dying;
    const yearEnds = (durationMonths + month) % 12 === 0 || month === termMonths;
    const rollsOver = policy.livingType === 'accumulation' && policy.accumulationMonths.includes(month);
    if (unpaid > 0 && (timing !== 'year-end' || yearEnds || rollsOver)) {
      if (timing === 'moment-of-death') deaths.push(...momentsOfDeath(month, deathRates[month - 1], unpaid));
      else deaths.push({ month, weight: unpaid });
      unpaid = 0;
    }
    const lapsing =
      month < termMonths && accountValue(policy) > 0 ? inForce * Math.min(lapseRates[month - 1], 1) : 0;
    if (lapsing > 0) lapses.push({ month, weight: lapsing });
    inForce -= lapsing;
  }
  return { deaths, lapses, opening, survivors };
}
