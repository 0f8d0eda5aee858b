/** A completed run. */
export interface Timing {
  readonly work: number;
  readonly seconds: number;
}

export interface Duration {
  readonly seconds: number;
  /** How many earlier runs it is scaled from. */
  readonly runs: number;
}

/** A small run's time is mostly overhead, so it says little of one that is much larger. */
const MOST_RATIO = 10;

/** The median of the earlier runs' times, each scaled to `work`. Null if none is of a like size. */
export function durationOf(work: number, earlier: readonly Timing[]): Duration | null {
  const times = earlier
    .filter((run) => run.work > 0 && run.work <= MOST_RATIO * work && work <= MOST_RATIO * run.work)
    .map((run) => (run.seconds * work) / run.work)
    .sort((a, b) => a - b);
  const runs = times.length;
  return runs === 0 ? null : { seconds: (times[(runs - 1) >> 1] + times[runs >> 1]) / 2, runs };
}
