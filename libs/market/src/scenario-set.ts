/** Monthly paths. Every array holds scenario s, month j (from 0) at `s * (months + 1) + j`. */
export interface ScenarioSet {
  readonly count: number;
  readonly months: number;
  /** 1 at month 0. */
  readonly deflators: Float64Array;
  /** Total-return levels above zero, one array an index. Only their ratios matter. */
  readonly levels: readonly Float64Array[];
}

/** Gives any range of a run's scenarios, counted from 0. A path never depends on the range or the horizon asked for. */
export type ScenarioSource = (first: number, count: number, months: number) => ScenarioSet;

/** The user's own scenarios. */
export interface ScenarioFile extends ScenarioSet {
  /** The headers of `levels`. */
  readonly indices: readonly string[];
  /** Each scenario's name in the file. */
  readonly names: readonly string[];
}
