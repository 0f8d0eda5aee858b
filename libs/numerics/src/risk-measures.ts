import { RunningMoments } from './statistics.js';

/** A mean over scenarios. Each run of `drawSize` of them, such as an antithetic pair, is one independent draw. */
export function estimateMean(values: Float64Array, drawSize = 1): { mean: number; standardError: number } {
  const moments = new RunningMoments();
  for (let first = 0; first < values.length; first += drawSize) {
    let sum = 0;
    for (let s = first; s < first + drawSize; s++) sum += values[s];
    moments.add(sum / drawSize);
  }
  return { mean: moments.mean, standardError: moments.standardError };
}

/** The least value that at least a share `level` of the values do not exceed. */
export const quantile = (sorted: ArrayLike<number>, level: number): number =>
  sorted[Math.max(0, Math.min(sorted.length - 1, Math.ceil(level * sorted.length - 1e-9) - 1))];

export interface TailRisk {
  var: number;
  /** VaR + E[(L − VaR)⁺] / (1 − level): the mean of the worst 1 − level, also where losses tie. */
  cte: number;
  varError: number;
  cteError: number;
}

export function tailRisk(losses: Float64Array, levels: readonly number[], drawSize = 1): TailRisk[] {
  const sorted = losses.toSorted();
  return levels.map((level) => {
    const threshold = quantile(sorted, level);
    const excess = estimateMean(
      losses.map((loss) => Math.max(loss - threshold, 0)),
      drawSize,
    );
    // The error in the share of losses beyond VaR, carried through the slope of the quantile function.
    const share =
      2 *
      estimateMean(
        losses.map((loss) => (loss >= threshold ? 1 : 0)),
        drawSize,
      ).standardError;
    return {
      var: threshold,
      cte: threshold + excess.mean / (1 - level),
      varError: (quantile(sorted, level + share) - quantile(sorted, level - share)) / 4,
      cteError: excess.standardError / (1 - level),
    };
  });
}
