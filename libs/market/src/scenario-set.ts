/** Monthly paths. Every array holds scenario s, month j (from 0) at `s * (months + 1) + j`. */
export interface ScenarioSet {
  readonly count: number;
  readonly months: number;
  /** 1 at month 0. */
  readonly deflators: Float64Array;
  /** Total-return levels above zero, one array an index. Only their ratios matter. */
  readonly levels: readonly Float64Array[];
  /** Only where each scenario has its own curve. */
  readonly rates?: StochasticRates;
  /** In the place of `rates`, where a file gives each scenario's zero rates. */
  readonly curves?: ScenarioCurves;
  /** If asked for: ∂ log level / ∂ volatility, one array an index; none for an index with no volatility of its own. */
  readonly volatilityTangents?: readonly (Float64Array | undefined)[];
}

/** log P(t, t + τ) in a scenario is that of today's forward curve, plus `shift` − `loading` × the state at t. */
export interface StochasticRates {
  readonly state: Float64Array;
  bond(month: number, years: number): { shift: number; loading: number };
}

export interface ScenarioCurves {
  /** In years, rising. */
  readonly terms: readonly number[];
  /** Continuously compounded, one array a term. */
  readonly zeros: readonly Float64Array[];
}

/**
 * −log P(τ) as weights on the zero rates of two of `terms`, given by their places. The forward rate is level between
 * terms, and the zero rate outside them.
 */
export function curveWeights(terms: readonly number[], years: number): [place: number, weight: number][] {
  const next = terms.findIndex((term) => term >= years);
  if (next <= 0)
    return [
      [next < 0 ? terms.length - 1 : 0, years],
      [0, 0],
    ];
  const share = (years - terms[next - 1]) / (terms[next] - terms[next - 1]);
  return [
    [next - 1, (1 - share) * terms[next - 1]],
    [next, share * terms[next]],
  ];
}

/** Gives any range of a run's scenarios, counted from 0. A path never depends on the range or the horizon asked for. */
export type ScenarioSource = (
  first: number,
  count: number,
  months: number,
  wanted?: { volatilityTangents?: boolean },
) => ScenarioSet;

/** The user's own scenarios. */
export interface ScenarioFile extends ScenarioSet {
  /** The headers of `levels`. */
  readonly indices: readonly string[];
  /** Each scenario's name in the file. */
  readonly names: readonly string[];
}

/** The user's own real-world scenarios: each risk factor's move by the horizon. */
export interface OuterScenarioFile {
  /** The headers of `moves`, each of which has a value for every scenario. */
  readonly factors: readonly string[];
  readonly moves: readonly Float64Array[];
  /** Each scenario's name and row in the file. */
  readonly names: readonly string[];
  readonly rows: Float64Array;
}
