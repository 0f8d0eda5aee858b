// Where the proxy is fitted. The first half of the points is a cloud with the shape of the outer scenarios, spread out to
// the ends of their range. The second is scattered around the scenarios that a fit to the first puts in the tail.
import { cholesky, correlated, mean, normalQuantile, randomStream, scrambledSobol } from '#numerics';
import type { Knowing, Point, RiskBasis, Spread } from './basis.js';
import { coordinateOf, LIFE_RISKS, valueAtCoordinate } from './factors.js';

/** A point's standard deviation, as a share of the way to the range's end: from about the scenarios' own to over twice it. */
const [NARROWEST, WIDEST] = [0.2, 0.6];
/** Weaker correlations let the fit tell apart factors that move together. */
const CORRELATION_KEPT = 0.85;
/** Of a point around the tail: about half a standard deviation, so that it is none of the scenarios that test the fit. */
const [SCATTER, TAIL_WEIGHT] = [0.13, 0.5];
/** A product whose table bears a life risk is compiled for each size of it, so those take few: this many on each side. */
const LIFE_STEPS = 8;

/** That of a factor's moves, taking in its neutral value. */
export const rangeOf = (moves: Float64Array, neutral: number): Record<'low' | 'high', number> => ({
  low: moves.reduce((a, b) => Math.min(a, b), neutral),
  high: moves.reduce((a, b) => Math.max(a, b), neutral),
});

export function spreadOf({ factors }: RiskBasis, moves: readonly Float64Array[]): Spread {
  const coordinates = moves.map((values, k) => values.map((value) => coordinateOf(factors[k], value)));
  const means = coordinates.map(mean);
  function covariance(j: number, k: number): number {
    const [a, b] = [coordinates[j], coordinates[k]];
    let sum = 0;
    for (let s = 0; s < a.length; s++) sum += (a[s] - means[j]) * (b[s] - means[k]);
    return sum / a.length;
  }
  const deviations = means.map((_, k) => Math.sqrt(covariance(k, k)));
  const below = means.map((_, j) =>
    means
      .slice(0, j)
      .map((_, k) =>
        Math.min(deviations[j], deviations[k]) > 1e-12 ? covariance(j, k) / deviations[j] / deviations[k] : 0,
      ),
  );
  const ranges = moves.map((values, k) => rangeOf(values, factors[k].neutral));
  return {
    lows: ranges.map(({ low }) => low),
    highs: ranges.map(({ high }) => high),
    means,
    correlation: means.map((_, j) => means.map((_, k) => (j === k ? 1 : j > k ? below[j][k] : below[k][j]))),
  };
}

/** A factor's value at a reach, which runs from −1 at the low end, through 0 at the mean, to 1 at the high end. */
function valueAt({ factors, spread }: Knowing<'spread'>, k: number, reach: number): number {
  const [factor, low, centre, high] = [factors[k], spread.lows[k], spread.means[k], spread.highs[k]];
  if (factor.kind === 'regime') return reach < 0 ? low : high;
  let share = Math.min(1, Math.abs(reach));
  if (factor.unit !== 'share' && LIFE_RISKS.includes(factor.risk))
    share = Math.round(share * LIFE_STEPS) / LIFE_STEPS;
  const end = coordinateOf(factor, reach < 0 ? low : high);
  return Math.min(high, Math.max(low, valueAtCoordinate(factor, centre + share * (end - centre))));
}

function reachOf({ factors, spread }: Knowing<'spread'>, k: number, value: number): number {
  const offset = (to: number): number => coordinateOf(factors[k], to) - spread.means[k];
  const way = Math.abs(offset(offset(value) < 0 ? spread.lows[k] : spread.highs[k]));
  return way > 0 ? offset(value) / way : 0;
}

export interface FittingPoint extends Point {
  /** In the least squares. Noise and misfit both grow with a point's distance from the centre. */
  readonly weight: number;
}

export const pointsInCloud = ({ proxy }: RiskBasis): number => Math.ceil(proxy.points / 2);

/** Those from `proxy.points` on are in the cloud too, and are never fitted to. Each has months of its own. */
export function fittingPoints(basis: Knowing<'spread'>, first: number, count: number): FittingPoint[] {
  const { factors, spread, focus = [], scenarios, horizon, proxy } = basis;
  const lower = cholesky(
    spread.correlation.map((row, j) => row.map((value, k) => (j === k ? 1 : CORRELATION_KEPT * value))),
  );
  const sobol = scrambledSobol(randomStream(scenarios.seed, 'fitting points', 0));
  return Array.from({ length: count }, (_, i) => {
    const point = first + i;
    const path = horizon.count + point;
    const scores = factors.map((_, k) => normalQuantile(sobol(point, k + 1)));
    if (point >= pointsInCloud(basis) && point < proxy.points) {
      const centre = focus[Math.floor(sobol(point, 0) * focus.length)];
      const values = centre.map((value, k) =>
        valueAt(basis, k, reachOf(basis, k, value) + SCATTER * scores[k]),
      );
      return { values, path, weight: TAIL_WEIGHT };
    }
    const width = NARROWEST + (WIDEST - NARROWEST) * sobol(point, 0);
    const values = correlated(lower, scores).map((score, k) => valueAt(basis, k, width * score));
    return { values, path, weight: (NARROWEST * NARROWEST) / (width * width) };
  });
}
