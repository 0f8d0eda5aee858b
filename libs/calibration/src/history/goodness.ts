import { exp } from '#numerics';
import type { FitReport } from '../figures.js';
import type { Lattice } from './densities.js';
import { histogramOf, qqOf } from './sample-statistics.js';

const { floor, max } = Math;

const CELLS = 8192;

/** A fitted density beside the sample. Its distribution function is summed over the lattice's period. */
export function goodnessOfFit(
  logDensity: (points: Float64Array) => Float64Array,
  returns: readonly number[],
  { centre, period }: Lattice,
): Pick<FitReport, 'kolmogorovSmirnov' | 'quantiles' | 'density'> {
  const width = period / CELLS;
  const origin = centre - period / 2;
  const below = new Float64Array(CELLS + 1);
  logDensity(Float64Array.from({ length: CELLS }, (_, i) => origin + (i + 0.5) * width)).forEach(
    (height, i) => (below[i + 1] = below[i] + exp(height)),
  );
  const cdf = below.map((mass) => mass / below[CELLS]);

  let distance = 0;
  Float64Array.from(returns)
    .sort()
    .forEach((x, rank) => {
      const place = (x - origin) / width;
      const i = floor(place);
      const chance = cdf[i] + (place - i) * (cdf[i + 1] - cdf[i]);
      distance = max(distance, chance - rank / returns.length, (rank + 1) / returns.length - chance);
    });
  const quantile = (chance: number): number => {
    const i = cdf.findIndex((mass) => mass >= chance);
    return origin + (i - (cdf[i] - chance) / (cdf[i] - cdf[i - 1])) * width;
  };
  return {
    kolmogorovSmirnov: distance,
    quantiles: qqOf(returns).probabilities.map(quantile),
    density: Array.from(logDensity(Float64Array.from(histogramOf(returns).centres)), (height) => exp(height)),
  };
}
