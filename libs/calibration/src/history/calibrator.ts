import { minimise, normalQuantile, type Objective, solveDefinite } from '#numerics';
import { AGREEMENT, type Calibrator, type Candidate } from '../calibrator.js';
import { crossProducts, quadraticAt, remembering, slopes, type Terms, total } from '../derivatives.js';
import type { FitReport, Method } from '../figures.js';
import { fromInformation, inference, type Variance, within } from '../inference.js';
import { inDomain, modelFrom } from '../models.js';
import { Space, type Values } from '../space.js';
import type { Lattice } from './densities.js';
import { type Family, familyOf, type HistoryModel } from './families.js';
import { goodnessOfFit } from './goodness.js';
import { MomentMatcher } from './moments.js';
import { baumWelch, calmFirst, hamiltonFilter, regimesOf } from './regimes.js';
import type { Sample } from './returns.js';
import { extremes, momentsOf } from './sample-statistics.js';

/** In log-likelihood: what is still sought, and what may be left when a search can go no further. */
const SOUGHT = 1e-5;
const SETTLED = AGREEMENT / 2;

/** Fits one model to the log returns of an index. Its parameters are real-world ones. */
export class HistoryCalibrator implements Calibrator {
  readonly space: Space;
  readonly starts: number;
  readonly seconds: number;
  private readonly family: Family;
  private readonly returns: Float64Array;
  private readonly lattice: Lattice;
  private readonly matcher?: MomentMatcher;
  private readonly terms: Terms;

  constructor(
    private readonly type: HistoryModel,
    private readonly sample: Sample,
    private readonly method: Method = 'maximum-likelihood',
    fixed: Values = {},
  ) {
    const moments = momentsOf(sample.returns);
    const [least, most] = extremes(sample.returns);
    this.returns = Float64Array.from(sample.returns);
    this.family = familyOf(type, moments, sample.step);
    if (method === 'moments' && type !== 'regime-switching')
      this.matcher = new MomentMatcher(type, moments, sample.step, fixed);
    this.space = this.matcher?.space ?? new Space(this.family.parameters, fixed);
    this.lattice = {
      centre: moments.mean,
      sd: moments.sd,
      period: 2 * (most - least) + 24 * moments.sd,
      resolution: 24,
    };
    this.terms = remembering((point) => this.logDensities(this.space.values(point), this.lattice));
    this.starts = this.family.starts.length;
    this.seconds = this.matcher ? 0.02 : 0.03 + this.returns.length * 5e-5;
  }

  search(start: number): Candidate | undefined {
    if (this.matcher) return this.matcher.search(start);
    const { space } = this;
    const from = space.point(this.family.starts[start]);
    const { point, converged } =
      this.method === 'baum-welch'
        ? baumWelch(space, from, this.sample.step, this.returns)
        : this.climb(from);
    const loss = this.loss(point);
    if (!(loss < Infinity)) return undefined;
    const relabel = this.type === 'regime-switching' && Object.keys(space.held).length === 0;
    return { point: relabel ? space.point(calmFirst(space.values(point))) : point, loss, converged };
  }

  report(best: Candidate, confidence: number): FitReport {
    const { type, sample, lattice } = this;
    const values = this.space.values(best.point);
    const finer = { ...lattice, period: 2 * lattice.period, resolution: 4 * lattice.resolution };
    const logLikelihood = total(this.logDensities(values, finer) as Float64Array);
    const variance = this.matcher?.variance(best.point, sample.returns) ?? this.variance(best.point);
    const fit = inference(this.space, best, {
      variance,
      quantile: normalQuantile((1 + confidence) / 2),
      logLikelihood,
      observations: sample.returns.length,
    });
    const notes = [...fit.notes];
    if (this.matcher && !best.converged) notes.push('the model cannot match these moments within its bounds');
    const blur = Math.abs(logLikelihood + this.loss(best.point));
    if (blur > 10 * AGREEMENT)
      notes.push(
        `the density is too sharp or too wide for the lattice: a finer one moves the log-likelihood by ${blur.toFixed(2)}`,
      );
    const shared = {
      ...fit,
      notes,
      ...goodnessOfFit((points) => this.family.logDensity(values, points, finer), sample.returns, lattice),
    };

    const model = modelFrom(type, values);
    if (model.type !== 'regime-switching') return { model, drift: values.drift, ...shared };
    const regimes = regimesOf(values, sample.step, this.returns);
    const start = regimes.smoothed[regimes.smoothed.length - 1] > 0.5 ? 2 : 1;
    return { model: { ...model, start }, drift: [values.drift1, values.drift2], ...shared, regimes };
  }

  private logDensities(values: Values, lattice: Lattice): Float64Array | undefined {
    if (!inDomain(modelFrom(this.type, values))) return undefined;
    return this.type === 'regime-switching'
      ? hamiltonFilter(values, this.sample.step, this.returns).terms
      : this.family.logDensity(values, this.returns, lattice);
  }

  private readonly loss = (point: readonly number[]): number => {
    const terms = this.terms(point);
    return terms ? -total(terms) : Infinity;
  };

  /** The scores' outer product is a cheap curvature that always points uphill. Newton's method finishes. */
  private climb(from: readonly number[]): { point: number[]; converged: boolean } {
    const scoring: Objective = {
      value: this.loss,
      near: (point) => {
        const scores = slopes(this.terms, point);
        return { gradient: scores.map((score) => -total(score)), curvature: crossProducts(scores) };
      },
      tolerance: () => SOUGHT,
    };
    const rough = minimise(scoring, from, this.space, 25);
    if (rough.shortfall <= SOUGHT) return { point: rough.point, converged: true };
    const newton = {
      ...scoring,
      near: (point: readonly number[]) => quadraticAt(this.loss, point) ?? scoring.near(point),
    };
    const { point, shortfall } = minimise(newton, rough.point, this.space, 60);
    return { point, converged: shortfall <= SETTLED };
  }

  /** From the observed information, or from the scores where that is unsound, as at variance gamma's pointed peak. */
  private variance(point: readonly number[]): Variance {
    const inside = this.space.inside(point);
    const hessian = this.type === 'variance-gamma' ? undefined : quadraticAt(this.loss, point)?.curvature;
    const observed = hessian && within(hessian, inside);
    const sound =
      observed &&
      solveDefinite(
        observed,
        inside.map(() => 1),
      );
    return fromInformation(sound ? observed : within(crossProducts(slopes(this.terms, point)), inside));
  }
}
