import type { IndexModel } from '#market';
import type { Copula, Matrix, Polynomial } from '#numerics';
import type { CapitalBasis } from '../capital/basis.js';
import type { SimulatedBasis } from '../scenarios/basis.js';
import type { ShockBasis } from '../shocks/basis.js';
import type { Factor, RiskName } from './factors.js';
import type { ProxySettings } from './schema.js';

export interface Horizon {
  readonly months: number;
  readonly count: number;
  /** Rising. */
  readonly levels: readonly number[];
  /** Each index's real-world model. */
  readonly models: readonly IndexModel[];
  /** Over the factors that are drawn from a score: the indices, and then those with a distribution. */
  readonly copula: Copula;
  /** `columns` has the file's column for each factor. */
  readonly file?: { readonly reading: string; readonly columns: readonly number[] };
}

/** The factors' values at the horizon, and the number of the scenario whose months lead there; null for a straight line. */
export interface Point {
  readonly values: readonly number[];
  readonly path: number | null;
}

export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
}

/** Today's best estimate beyond the accounts. */
export interface Opening extends Estimate {
  /** By band and sample. */
  readonly bySample: readonly (readonly number[])[];
}

/** Of the outer scenarios. The means and the correlation are those of the factors' coordinates. */
export interface Spread {
  readonly lows: readonly number[];
  readonly highs: readonly number[];
  readonly means: readonly number[];
  readonly correlation: Matrix;
}

/**
 * A point that is revalued in full: `at` a level's VaR, `beyond` it, `likely` from the whole distribution, or `wide`
 * like the fitting points.
 */
export interface Revalued extends Point {
  readonly role: 'at' | 'beyond' | 'likely' | 'wide';
  readonly level?: number;
}

/** The scenarios in which one risk alone is at each end of its distribution, by the proxy. */
export interface RiskAlone {
  readonly risk: RiskName;
  readonly ends: readonly (Point & { readonly proxy: number; readonly samplingError: number })[];
}

export interface Chosen {
  readonly revalued: readonly Revalued[];
  /** The scenarios around the main level's VaR, whose losses are split among the factors. */
  readonly around: readonly Point[];
  readonly alone: readonly RiskAlone[];
}

/** What the comparison keeps of a capital run. A charge is null where the regime has none. */
export interface StandardFormula {
  readonly regime: string;
  readonly entity: string | null;
  readonly currency: string;
  readonly ownFunds: number;
  readonly bscr: number;
  readonly scr: number;
  readonly charges: Readonly<Record<RiskName, number | null>>;
  readonly warnings: readonly string[];
}

export interface RiskBasis extends ShockBasis {
  readonly scenarios: SimulatedBasis;
  readonly horizon: Horizon;
  readonly factors: readonly Factor[];
  /** The share of the accounts whose anniversary ends each of the next twelve months. */
  readonly anniversaries: readonly number[];
  readonly method: 'proxy' | 'nested';
  readonly proxy: ProxySettings;

  /** The capital run that is still to be made. Each stage adds one of the fields after it. */
  readonly capital?: CapitalBasis;
  readonly standardFormula?: StandardFormula;
  readonly spread?: Spread;
  /** Today's value, and the book's loss before hedges at each fitting point so far. */
  readonly observed?: { readonly opening: Opening; readonly losses: readonly number[] };
  /** Fitted to those losses. */
  readonly polynomial?: Polynomial;
  /** The factors' values in scenarios that the first fit puts in the tail. */
  readonly focus?: readonly (readonly number[])[];
  readonly chosen?: Chosen;
}

/** A basis once its stages have found these. */
export type Knowing<Found extends keyof RiskBasis> = RiskBasis & Required<Pick<RiskBasis, Found>>;

export const SOLVENCY_LEVEL = 0.995;

/** The level that contributions and the proxy's test are for. */
export const mainLevel = ({ horizon: { levels } }: RiskBasis): number =>
  levels.includes(SOLVENCY_LEVEL) ? SOLVENCY_LEVEL : levels[levels.length - 1];
