import { dot, log, minimise, solveDefinite } from '#numerics';
import type { Candidate } from '../calibrator.js';
import { crossProducts, remembering, slopes, sumOfSquares, type Terms } from '../derivatives.js';
import type { Moments } from '../figures.js';
import type { Variance } from '../inference.js';
import { inDomain, modelFrom } from '../models.js';
import { Space, type Values } from '../space.js';
import { type Family, familyOf, type LevyModel, yearlyCumulants } from './families.js';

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
    type: LevyModel,
    private readonly moments: Moments,
    step: number,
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

  /** The delta method, from each return's influence on the sample's moments. */
  variance(point: readonly number[], returns: readonly number[]): Variance {
    const { mean, sd, skewness, excessKurtosis } = this.moments;
    const kurtosis = excessKurtosis + 3;
    const all = slopes(this.mismatch, point);
    const columns = this.space.inside(point).map((i) => all[i]);
    const influences = returns.map((x) => {
      const z = (x - mean) / sd;
      const spread = (z * z - 1) / 2;
      const each = [
        z,
        spread,
        z * z * z - 3 * z - skewness * (1 + 3 * spread),
        (z * z * z * z - 4 * skewness * z - kurtosis * (1 + 4 * spread)) / this.kurtosisUnit,
      ];
      return this.used.map((i) => each[i]);
    });
    return (gradient) => {
      const solved = solveDefinite(crossProducts(columns), gradient);
      if (!solved) return undefined;
      const weights = this.used.map((_, k) =>
        dot(
          columns.map((column) => column[k]),
          solved,
        ),
      );
      const effects = influences.map((influence) => dot(influence, weights) / returns.length);
      return dot(effects, effects);
    };
  }
}
