import type { Timeline } from '../timeline.js';
import { type Path, pathOf } from './paths.js';

/** An index's past, on a clock of months from its first price. */
export interface History {
  /** Rising. */
  readonly months: readonly number[];
  /** Of the total return since the first price. */
  readonly logLevels: readonly number[];
}

/** A price this near after a date counts as on it. */
const ROUNDING = 1e-9;

/** The path from price `start` on: at each date, the last price known by then. */
export function historicalPath({ months, logLevels }: History, start: number, timeline: Timeline): Path {
  let known = start;
  return pathOf(
    Float64Array.from(timeline.logDiscounts, (logDiscount, date) => {
      while (months[known + 1] <= months[start] + timeline.month(date) + ROUNDING) known++;
      return logLevels[known] - logLevels[start] + logDiscount;
    }),
  );
}
