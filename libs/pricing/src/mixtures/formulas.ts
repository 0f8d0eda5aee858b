import { leaveRatesOf, type ModelParameters, type ParametersOf, totalVariance } from '#market';
import { log1p } from '#numerics';
import { type Covered, Row } from '../covered.js';
import { gammaClock } from './gamma-clock.js';
import { coverJumpDiffusion, type JumpDiffusion } from './jump-series.js';
import { jumpTime } from './jump-time.js';
import { coverIntegral, coverMixture } from './lognormal.js';
import { occupationTime } from './occupation-time.js';

export interface MixtureQuestion {
  readonly years: number;
  readonly logStrikes: Float64Array;
  readonly rate: number;
  readonly discount: number;
  readonly tolerance: number;
  /** The same model under each measure for which a ratio is wanted. */
  readonly measures: readonly ModelParameters[];
}

export interface MixtureFormula {
  readonly name:
    | 'black-scholes'
    | 'merton-series'
    | 'two-point-series'
    | 'jump-time-integral'
    | 'gamma-mixture'
    | 'occupation-time';
  /** The gamma mixture gives no ratios. */
  readonly cover: (question: MixtureQuestion) => Covered;
}

type Jumping = ParametersOf<'merton' | 'two-point-jump'>;

function jumpsOf(model: Jumping): JumpDiffusion {
  const { sigma, lambda } = model;
  if (model.type === 'merton')
    return {
      sigma,
      jumps: [{ intensity: lambda, mean: model.jumpMean, variance: model.jumpSd * model.jumpSd }],
    };
  const up = { intensity: lambda * model.pUp, mean: log1p(model.up), variance: 0 };
  return {
    sigma,
    jumps: [up, { intensity: lambda * (1 - model.pUp), mean: log1p(model.down), variance: 0 }],
  };
}

const hedgedByDelta = (covered: Covered, { measures }: MixtureQuestion): Covered => [
  ...covered,
  ...measures.map(() => covered[Row.delta]),
];

function coverSingleJump(model: ParametersOf<'single-jump'>, question: MixtureQuestion): Covered {
  const { sigma, jump, horizon } = model;
  const { years, logStrikes, tolerance } = question;
  const covered = coverIntegral((step) => jumpTime(model, years, step), logStrikes, tolerance);
  if (jump === 0) return hedgedByDelta(covered, question);
  const [after] = coverMixture(
    [{ weight: 1, shift: log1p(jump), variance: sigma * sigma * years }],
    logStrikes,
  );
  const ratio = covered[Row.delta].map(
    (delta, i) =>
      (sigma * sigma * horizon * delta + jump * (after[i] - covered[Row.value][i])) /
      (sigma * sigma * horizon + jump * jump),
  );
  return [...covered, ...question.measures.map(() => ratio)];
}

function coverRegimes(model: ParametersOf<'regime-switching'>, question: MixtureQuestion): Covered {
  const { years, logStrikes, rate, discount, tolerance } = question;
  const leaveRates = leaveRatesOf(model);
  const [first, other] = (model.start === 2 ? [1, 0] : [0, 1]).map((i) => ({
    sigma: model.sigma[i],
    leaveRate: leaveRates[i],
    rate: model.rate?.[i] ?? rate,
  }));
  const partsAt = (step: number) => occupationTime(first, other, years, discount, step);
  return hedgedByDelta(coverIntegral(partsAt, logStrikes, tolerance), question);
}

/** The second method of a model with these yearly risk-neutral parameters, if it has one. */
export function mixtureFormula(model: ModelParameters): MixtureFormula | undefined {
  switch (model.type) {
    case 'black-scholes':
      return {
        name: model.type,
        cover(question) {
          const variance = totalVariance(model.sigma, question.years);
          return hedgedByDelta(
            coverMixture([{ weight: 1, shift: 0, variance }], question.logStrikes),
            question,
          );
        },
      };
    case 'merton':
    case 'two-point-jump':
      return {
        name: model.type === 'merton' ? 'merton-series' : 'two-point-series',
        cover: ({ years, logStrikes, measures }) =>
          coverJumpDiffusion(
            jumpsOf(model),
            years,
            logStrikes,
            (measures as readonly Jumping[]).map(jumpsOf),
          ),
      };
    case 'single-jump':
      return { name: 'jump-time-integral', cover: (question) => coverSingleJump(model, question) };
    case 'variance-gamma':
      return {
        name: 'gamma-mixture',
        cover: ({ years, logStrikes, tolerance }) =>
          coverIntegral((step) => gammaClock(model, years, step), logStrikes, tolerance),
      };
    case 'regime-switching':
      return { name: 'occupation-time', cover: (question) => coverRegimes(model, question) };
    default:
      return undefined;
  }
}
