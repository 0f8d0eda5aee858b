import type { ModelParameters, RatesModel } from '#market';

export const METHODS = ['maximum-likelihood', 'baum-welch', 'moments', 'least-squares'] as const;
export type Method = (typeof METHODS)[number];

/** In yearly units. One that is held, on a bound or not identified has no standard error. */
export interface Estimate {
  readonly name: string;
  readonly value: number;
  readonly standardError: number | null;
  readonly interval: readonly [number, number] | null;
  readonly status: 'estimated' | 'held' | 'on-bound' | 'not-identified';
}

export interface Moments {
  readonly mean: number;
  readonly sd: number;
  readonly skewness: number;
  readonly excessKurtosis: number;
}

export interface Regimes {
  /** Over one return; row i is from regime i. */
  readonly transition: number[][];
  /** Yearly. */
  readonly generator: number[][];
  /** The chance of regime 2 in each return, given them all. */
  readonly smoothed: number[];
}

/** One model, as fitted. */
export interface FitReport {
  readonly model: ModelParameters | RatesModel;
  readonly converged: boolean;
  readonly parameters: readonly Estimate[];
  /** What the user should know before relying on it. */
  readonly notes: readonly string[];
  readonly logLikelihood: number;
  readonly aic: number;
  readonly bic: number;

  /** Of a history: the `drift` of an Esscher measure, or one for each regime. */
  readonly drift?: number | number[];
  readonly kolmogorovSmirnov?: number;
  /** The model's side of the sample's `qq` and `histogram`. */
  readonly quantiles?: number[];
  readonly density?: number[];
  readonly regimes?: Regimes;

  /** Of quotes: model less market, in volatility points for options and basis points for swaptions. */
  readonly errors?: number[];
  readonly rmse?: number;
  readonly largestError?: number;
}

export interface Fit extends FitReport {
  readonly name: string;
  readonly method: Method;
  /** From 1, by AIC; fits that did not converge come last. */
  readonly rank: number;
  readonly starts: { readonly tried: number; readonly agreeing: number };
}

export interface Test {
  readonly statistic: number;
  readonly pValue: number;
}

export interface SampleReport {
  readonly frequency: string;
  /** The date of the first price, and that on which each return ends. */
  readonly from: string;
  readonly dates: readonly string[];
  readonly dividendsAdded: boolean;
  readonly moments: Moments;
  readonly tests: Readonly<Record<'jarqueBera' | 'ljungBox' | 'ljungBoxSquared', Test>>;
  readonly autocorrelations: { readonly returns: number[]; readonly squared: number[] };
  readonly qq: { readonly probabilities: number[]; readonly quantiles: number[] };
  readonly histogram: { readonly centres: number[]; readonly density: number[] };
}

/** The quotes of one expiry that are fitted, by rising strike. */
export interface Smile {
  readonly years: number;
  readonly expiry?: string;
  readonly forward: number;
  readonly discount: number;
  readonly forwardFrom: 'parity' | 'file' | 'spot';
  readonly strikes: number[];
  readonly volatilities: number[];
  readonly rows: number[];
}

export interface DroppedQuotes {
  readonly reason: string;
  readonly count: number;
  /** Rows of the file. */
  readonly puts: number[];
  readonly calls: number[];
}

export interface Surface {
  readonly smiles: readonly Smile[];
  readonly dropped: readonly DroppedQuotes[];
}

export interface MarketSwaption {
  readonly row: number;
  readonly expiry: number;
  readonly tenor: number;
  readonly strike: number;
  readonly swapRate: number;
  readonly annuity: number;
  readonly normalVolatility: number;
}

export type CalibrationFigures = {
  /** `datasetId` is the SHA-256 of the file's bytes. */
  data: { kind: 'history' | 'quotes' | 'swaptions'; datasetId: string; observations: number };
  confidence: number;
  fits: Fit[];
  /** The fits' names, best first. */
  ranking: string[];
  sample?: SampleReport;
  surface?: Surface;
  swaptions?: readonly MarketSwaption[];
};
