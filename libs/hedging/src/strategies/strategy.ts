import type { Cohort } from '../book/cohort.js';
import type { CohortGrid } from '../grid/cohort-grid.js';
import type { IndexLaw } from '../grid/index-law.js';
import type { VolatilityAxis } from '../grid/volatility-axis.js';
import type { WorldSettings } from '../settings.js';
import type { Timeline } from '../timeline.js';
import type { Option, OptionMarket } from '../world/option-market.js';
import type { Path } from '../world/paths.js';
import type { Account } from './account.js';

/** What a strategy is built on. */
export interface Desk {
  readonly timeline: Timeline;
  readonly cohorts: readonly Cohort[];
  /** The hedger's model. */
  readonly law: IndexLaw;
  readonly options: OptionMarket;
  readonly impliedVolatility: WorldSettings['impliedVolatility'];
}

/** Today's hedge, on an index of 1. */
export interface Opening {
  readonly cost: number;
  readonly units: number;
  readonly options: readonly (Option & { readonly units: number; readonly price: number })[];
}

/** Figures that each cohort reads from its grid and that add up over the book. */
export interface Targets {
  /** The rebalancing dates, and then the last date. */
  readonly dates: readonly number[];
  /** Figures a date: the value, the money in the index, the notional of each option, and any others. */
  readonly width: number;
  readonly axis?: VolatilityAxis;
  /** Whether a base that has just ratcheted is hedged as if it were about to. */
  readonly beforeRatchet?: boolean;
  grid(cohort: Cohort): CohortGrid;
}

export interface Strategy {
  readonly targets?: Targets;
  opening(targets: Float64Array): Opening;
  /** `claims` are deflated, by month. Every position is closed by the last date. */
  trade(path: Path, account: Account, targets: Float64Array, claims: Float64Array): void;
}

export const noHedge = ({ timeline }: Desk): Strategy => ({
  opening: () => ({ cost: 0, units: 0, options: [] }),
  trade(_path, { observe }) {
    if (observe) for (const date of timeline.monthEnds) observe(date, 0, null);
  },
});
