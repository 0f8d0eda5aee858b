import { log } from '#numerics';
import { type Cohort, stepped } from '../book/cohort.js';
import type { Timeline } from '../timeline.js';
import type { IndexLaw } from './index-law.js';
import { addScaled, allowForKink, Lattice } from './lattice.js';

const MOST_POINTS = 4000;
const NUDGE = 1e-5;

/** How far beyond a strike the value is still curved, over a term with this deviation. */
const depth = (deviation: number): number => Math.min(deviation * (4.5 + deviation / 2), 10) + 0.5;

/** Fine enough to follow the moves between two dates. */
export function latticeStep(law: IndexLaw, interval: number, horizon: number): number {
  const fine = Math.max(Math.min(law.deviation(interval) / 4, 0.01), 0.0025);
  return Math.max(fine, (2 * depth(law.deviation(horizon))) / MOST_POINTS);
}

/** Covers every level at which the cohort's value is curved and a path may go. */
export function latticeFor(cohort: Cohort, law: IndexLaw, step: number, timeline: Timeline): Lattice {
  const term = cohort.months / 12;
  const interest = -timeline.logDiscounts[timeline.monthEnds[cohort.months]];
  const whole = depth(law.deviation(term));
  if (!cohort.rule) {
    const drift = law.excessReturn('real-world', interest / term) * term;
    return new Lattice(Math.min(drift, 0) - whole, Math.max(drift, 0) + whole, step);
  }
  let [start, longest, highest] = [0, 0, 1];
  for (let month = 1; month <= cohort.months; month++) {
    const next = cohort.steps[month];
    highest = Math.max(highest, cohort.claims[month]?.highestStrike ?? 0, next ? next.growth / next.kept : 0);
    longest = Math.max(longest, month - start);
    if (next) start = month;
  }
  const high = log(highest) + depth(law.deviation(longest / 12));
  return new Lattice(-Math.max(interest, 0) - whole, high, step);
}

/** The month's claims at each point. */
export function claimsOn(lattice: Lattice, cohort: Cohort, month: number): Float64Array {
  const claims = cohort.claims[month];
  const paid = lattice.levels.map((level) => claims?.at(level) ?? 0);
  claims?.strikes.forEach((strike, i) =>
    allowForKink(paid, lattice, log(strike), claims.weights[i] * strike),
  );
  return paid;
}

/** From the value just after a date to the value just before it. `month` need not be whole. */
export function valueBefore(
  lattice: Lattice,
  cohort: Cohort,
  month: number,
  after: Float64Array,
): Float64Array {
  if (!Number.isInteger(month)) return after;
  const [step, claims] = [cohort.steps[month], cohort.claims[month]];
  if (!step) return claims ? addScaled(claimsOn(lattice, cohort, month), after) : after;
  const carried = (level: number): number => {
    const { base, account } = stepped(cohort, step, level);
    return base * lattice.read(after, log(account / base));
  };
  const before = addScaled(lattice.levels.map(carried), claimsOn(lattice, cohort, month));
  // The value bends where the account meets the base.
  const bend = step.growth / step.kept;
  const change = (carried(bend * (1 + NUDGE)) - 2 * carried(bend) + carried(bend * (1 - NUDGE))) / NUDGE;
  allowForKink(before, lattice, log(bend), change);
  return before;
}

/** The value where the index has fallen to nothing. */
export const valueAtZero = (lattice: Lattice, values: Float64Array): number =>
  lattice.read(values, -Infinity);

/** For each volatility, for each point, each figure. */
export function interleave(byVolatility: readonly (readonly Float64Array[])[]): Float64Array {
  const [width, size] = [byVolatility[0].length, byVolatility[0][0].length];
  const table = new Float64Array(byVolatility.length * size * width);
  byVolatility.forEach((figures, v) =>
    figures.forEach((values, f) => {
      for (let i = 0; i < size; i++) table[(v * size + i) * width + f] = values[i];
    }),
  );
  return table;
}

/** A cohort's figures on each rebalancing date within its term, for one unit of its base. */
export interface CohortGrid {
  readonly lattice: Lattice;
  readonly tables: readonly Float64Array[];
}
