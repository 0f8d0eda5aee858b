import { dot, log, minimise, solveDefinite } from '#numerics';
import type { Candidate } from '../calibrator.js';
import { crossProducts, remembering, slopes, sumOfSquares, type Terms } from '../derivatives.js';
import type { Moments } from '../figures.js';
import type { Variance } from '../inference.js';
import { inDomain, modelFrom } from '../models.js';
import { Space, type Values } from '../space.js';
import { type Family, familyOf, type LevyModel, yearlyCumulants } from './families.js';
import { standardisedMoments } from './model-moments.js';

const MOMENTS = 4;
const MATCHED = 1e-12;

/** Matches as many of the mean, deviation, skewness and kurtosis as there are free parameters. */
export class MomentMatcher {
  readonly space: Space;
  private readonly family: Family;
  private readonly mismatch: Terms;
  private readonly used: readonly number[];

  /** `moments` are those of a return over `step` years. */
  constructor(
    private readonly type: LevyModel,
    private readonly moments: Moments,
    private readonly step: number,
    fixed: Values = {},
  ) {
    this.family = familyOf(type, moments, step);
    const held = { ...fixed };
    for (const [name, value] of Object.entries(this.family.surplus ?? {}))
      if (this.family.parameters.length - Object.keys(held).length > MOMENTS) held[name] ??= value;
    this.space = new Space(this.family.parameters, held);
    // Only the drift is free to match the mean.
    this.used = [0, 1, 2, 3].slice('drift' in held ? 1 : 0).slice(0, this.space.free.length);
    this.mismatch = remembering((point) => {
      const values = this.space.values(point);
      if (!inDomain(modelFrom(type, values))) return undefined;
      const [mean, variance, third, fourth] = yearlyCumulants(type, values).map(
        (cumulant) => cumulant * step,
      );
      const sd = Math.sqrt(variance);
      const errors = [
        (mean - moments.mean) / moments.sd,
        log(sd / moments.sd),
        third / (variance * sd) - moments.skewness,
        (fourth / (variance * variance) - moments.excessKurtosis) / this.kurtosisUnit,
      ];
      return Float64Array.from(this.used, (i) => errors[i]);
    });
  }

  private get kurtosisUnit(): number {
    return Math.max(1, this.moments.excessKurtosis);
  }

  search(start: number): Candidate | undefined {
    const objective = sumOfSquares(this.mismatch, () => 1e-22);
    const { point, value } = minimise(
      objective,
      this.space.point(this.family.starts[start]),
      this.space,
      300,
    );
    return value < Infinity ? { point, loss: value, converged: value < MATCHED } : undefined;
  }

  /**
   * The delta method. A return's influence on an estimate is a quartic, so its variance rests on the eighth moment.
   * A sample with a low kurtosis has missed the tails that would show this, and a model may have thinner tails than
   * the market, so the variance is the larger of the sample's and the fitted model's.
   */
  variance(point: readonly number[], returns: readonly number[]): Variance {
    const { mean, sd, skewness, excessKurtosis } = this.moments;
    const kurtosis = excessKurtosis + 3;
    // On each of the four moments, by power of the standardised return.
    const influences = [
      [0, 1, 0, 0, 0],
      [-0.5, 0, 0.5, 0, 0],
      [skewness / 2, -3, -1.5 * skewness, 1, 0],
      [kurtosis, -4 * skewness, -2 * kurtosis, 0, 1].map((term) => term / this.kurtosisUnit),
    ];
    const all = slopes(this.mismatch, point);
    const columns = this.space.inside(point).map((i) => all[i]);
    const laws = [
      sampleMoments(
        returns.map((x) => (x - mean) / sd),
        2 * MOMENTS,
      ),
      standardisedMoments(this.type, this.space.values(point), this.step, 2 * MOMENTS),
    ];
    return (gradient) => {
      const solved = solveDefinite(crossProducts(columns), gradient);
      if (!solved) return undefined;
      const weights = this.used.map((_, k) =>
        dot(
          columns.map((column) => column[k]),
          solved,
        ),
      );
      const quartic = influences[0].map((_, power) =>
        dot(
          this.used.map((i) => influences[i][power]),
          weights,
        ),
      );
      return Math.max(...laws.map((moments) => varianceOf(quartic, moments))) / returns.length;
    };
  }
}

function sampleMoments(sample: readonly number[], order: number): number[] {
  const moments = new Array<number>(order + 1).fill(0);
  for (const z of sample)
    for (let n = 0, power = 1; n <= order; n++, power *= z) moments[n] += power / sample.length;
  return moments;
}

/** Of a polynomial in z, from its coefficients and the moments of z. */
function varianceOf(polynomial: readonly number[], moments: readonly number[]): number {
  const timesPower = polynomial.map((_, n) => dot(polynomial, moments.slice(n, n + polynomial.length)));
  return dot(polynomial, timesPower) - timesPower[0] * timesPower[0];
}
