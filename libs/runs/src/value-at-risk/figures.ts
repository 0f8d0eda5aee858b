import type { Revalued, StandardFormula } from './basis.js';
import type { Factor, RiskName } from './factors.js';

type ByMeasure<Value> = Record<'var' | 'cte', Record<string, Value>>;

/** Standard errors: from the sampling of outer scenarios, from the inner ones, and from the proxy. */
export type Errors = Record<'outer' | 'inner' | 'proxy', number>;

/** Of own funds by the horizon, in today's money. Each measure is by level. */
export interface Loss extends ByMeasure<number> {
  mean: number;
  standardErrors: ByMeasure<number> & { mean: number };
  /** 95% intervals. */
  confidence: ByMeasure<number[]>;
  errors: ByMeasure<Errors>;
  /** The end bins hold the tails. */
  histogram: { middles: number[]; counts: number[] };
}

export interface FactorFigures extends Pick<Factor, 'name' | 'label' | 'unit' | 'risk' | 'neutral'> {
  /** The range of the outer scenarios, over which a proxy is fitted. */
  low: number;
  high: number;
  /** Its mean in the scenarios around the main level's VaR. */
  atVar: number;
}

/** One that was valued in full. */
export interface ScenarioFigures extends Pick<Revalued, 'role' | 'level'> {
  /** A wide point is none of the outer scenarios. */
  scenario: string | null;
  /** In the order of the factors. */
  moves: readonly number[];
  loss: number;
  /** From its own inner scenarios. */
  standardError: number;
  hedgeGain: number;
  proxy?: number;
}

export interface ProxyTest {
  name: 'likely' | 'tail' | 'wide';
  points: number;
  /** Of the full revaluation less the proxy. */
  meanError: number;
  rootMeanSquare: number;
  largestError: number;
  /** The root mean square that the revaluations' inner scenarios would give by themselves. */
  noise: number;
  /** Null for the wide points, which only set the error of an estimate. */
  passed: boolean | null;
}

export interface ProxyFigures {
  passed: boolean;
  /** The root mean square error that passes. */
  limit: number;
  tests: ProxyTest[];
  fittingPoints: number;
  /**
   * Each variable enters as (x − centre) / halfRange. For a relative factor x is log(1 + move), and for a mass lapse of
   * m it is m / (1 − m). The sum of the terms, times 1 − m, is the loss before hedges.
   */
  variables: { name: string; centre: number; halfRange: number }[];
  terms: { variables: readonly number[]; coefficient: number }[];
  /** The proxy's error at a point is this times the root of the point's leverage. */
  errorScale: number;
  /** Only if it failed: what it would have given. */
  rejectedLoss?: Loss;
}

/** They add up to the VaR. */
export interface Contributions {
  /** The loss when no factor moves. */
  still: number;
  factors: { name: string; contribution: number; standardError: number }[];
  /** The VaR less the proxy's mean loss in the scenarios around it. */
  correction: number;
}

export interface Comparison extends Pick<StandardFormula, 'regime' | 'entity' | 'currency' | 'bscr' | 'scr'> {
  /** `alone` is the 99.5% point of what the risk adds by itself; null if no factor moves it, or with no sound proxy. */
  risks: {
    risk: RiskName;
    label: string;
    charge: number | null;
    alone: number | null;
    standardError: number | null;
  }[];
}

export type ValueAtRiskFigures = {
  method: 'proxy' | 'nested';
  horizon: {
    months: number;
    count: number;
    levels: readonly number[];
    mainLevel: number;
    source: 'gaussian' | 'student' | 'file';
  };
  /** `standardError` is that of the best estimate. */
  today: Record<
    'policies' | 'accountValue' | 'bestEstimate' | 'standardError' | 'hedges' | 'ownFunds',
    number
  >;
  /** Null if the proxy failed its test. */
  loss: Loss | null;
  factors: FactorFigures[];
  revalued: ScenarioFigures[];
  contributions?: Contributions;
  standardFormula?: Comparison;
  proxy?: ProxyFigures;
};
