import { exp, exprel, log } from '#numerics';
import { gaussHermite } from '../gauss-hermite.js';
import type { MeanReverting } from '../settings.js';
import { cubicWeights } from './lattice.js';

const { floor, max, min, sqrt } = Math;

export const VOLATILITY_POINTS = 21;

/** Over `years`, log σ keeps this share of its distance from its level, and gains a normal move of this deviation. */
export const reversionOver = ({ reversion, volatility }: MeanReverting, years: number) => ({
  kept: exp(-reversion * years),
  deviation: volatility * sqrt(years * exprel(-2 * reversion * years)),
});

/** Equally spaced log implied volatilities. Beyond its ends a function is taken as level. */
export class VolatilityAxis {
  readonly points: number[];
  private readonly step: number;

  constructor(
    private readonly process: MeanReverting,
    logStart: number,
    horizon: number,
  ) {
    const margin = min(4 * reversionOver(process, horizon).deviation, 2) + 0.05;
    const low = min(logStart, log(process.level)) - margin;
    this.step = (max(logStart, log(process.level)) + margin - low) / (VOLATILITY_POINTS - 1);
    this.points = Array.from({ length: VOLATILITY_POINTS }, (_, i) => low + i * this.step);
  }

  /** Fills in the weights of four points, and gives the first of them. */
  locate(logVolatility: number, weights: Float64Array): number {
    const place = max(0, min((logVolatility - this.points[0]) / this.step, VOLATILITY_POINTS - 1));
    const first = max(0, min(floor(place) - 1, VOLATILITY_POINTS - 4));
    cubicWeights(place - first - 1, weights);
    return first;
  }

  /** Row i holds the weight of each point in an expected value `years` after point i. */
  transitions(years: number): Float64Array[] {
    const { kept, deviation } = reversionOver(this.process, years);
    const level = log(this.process.level);
    const [weights, nodes] = [new Float64Array(4), gaussHermite(15)];
    return this.points.map((point) => {
      const row = new Float64Array(VOLATILITY_POINTS);
      for (const { node, weight } of nodes) {
        const first = this.locate(level + kept * (point - level) + Math.SQRT2 * node * deviation, weights);
        weights.forEach((share, i) => (row[first + i] += weight * share));
      }
      return row;
    });
  }
}
