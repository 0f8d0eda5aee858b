// For each model that a history can fit: where to search, where to start, and the density of a return.
import { type Cumulants, modelOf } from '#market';
import { cAdd, type Complex, complex, cScale } from '#numerics';
import type { Moments } from '../figures.js';
import { modelFrom } from '../models.js';
import { between, NEAR_ZERO, type Parameter, positive, type Values } from '../space.js';
import {
  fourierDensity,
  type Lattice,
  mertonDensity,
  normalMixture,
  varianceGammaDensity,
} from './densities.js';
import { stationaryDensity } from './regimes.js';

const { max, min, sqrt } = Math;

export const HISTORY_MODELS = [
  'black-scholes',
  'merton',
  'kou',
  'variance-gamma',
  'cgmy',
  'regime-switching',
] as const;
export type HistoryModel = (typeof HISTORY_MODELS)[number];
export type LevyModel = Exclude<HistoryModel, 'regime-switching'>;

export interface Family {
  readonly parameters: readonly Parameter[];
  readonly starts: readonly Values[];
  /** What to hold, in this order, where there are more parameters than four moments can settle. */
  readonly surplus?: Values;
  logDensity(values: Values, points: Float64Array, lattice: Lattice): Float64Array;
}

/**
 * A mixture's likelihood is unbounded: one normal part can shrink onto one return. So no part may have less than
 * this share of the sample's volatility.
 */
const LEAST_VOLATILITY = 0.15;
/** The least step/ν. The peak is infinite from 1/2 down, and so is the information on the drift from 3/4. */
const LEAST_SHAPE = 0.75;
/** Expected jumps in a step, and their share of the variance. */
const JUMP_STARTS = [
  [0.02, 0.3],
  [0.1, 0.4],
  [0.5, 0.5],
  [1.5, 0.7],
];

export function exponentOf(type: LevyModel, values: Values): (z: Complex) => Complex {
  const model = modelFrom(type, values);
  const { tilting } = modelOf(model);
  if (!tilting) throw new Error(`${type} has no Lévy exponent`);
  return tilting.exponent(model);
}

/** Those of a year's log return, drift included. */
export function yearlyCumulants(type: LevyModel, values: Values): Cumulants {
  const model = modelFrom(type, values);
  const [corrected, ...others] = modelOf(model).process(model).cumulants(1);
  return [values.drift + corrected + exponentOf(type, values)(complex(1)).re, ...others];
}

/** `moments` are those of one return, over `step` years. */
export function familyOf(type: HistoryModel, moments: Moments, step: number): Family {
  const { sd, skewness } = moments;
  const kurtosis = max(moments.excessKurtosis, 0.1);
  const volatility = sd / sqrt(step);
  const drift = moments.mean / step;
  const sigma = (name = 'sigma'): Parameter =>
    positive(name, LEAST_VOLATILITY * volatility, min(3, 10 * volatility));
  const location = (name: string): Parameter =>
    between(name, drift - (10 * sd) / step, drift + (10 * sd) / step, sd / step);

  if (type === 'regime-switching') {
    const leaving = (name: string): Parameter => positive(name, 0.005, 3 / step);
    return {
      parameters: [
        location('drift1'),
        location('drift2'),
        sigma('sigma1'),
        sigma('sigma2'),
        leaving('leaveRate1'),
        leaving('leaveRate2'),
      ],
      starts: [
        [0.7, 1.5, 0.03, 0.1],
        [0.55, 1.2, 0.05, 0.05],
        [0.85, 2.5, 0.02, 0.4],
        [0.6, 1.4, 0.3, 0.5],
      ].map(([calm, wild, leave, back]) => ({
        drift1: drift,
        drift2: drift,
        sigma1: calm * volatility,
        sigma2: wild * volatility,
        leaveRate1: leave / step,
        leaveRate2: back / step,
      })),
      logDensity: (values, points) => stationaryDensity(values, step, points),
    };
  }

  const meanAsDrift: Parameter = {
    ...location('drift'),
    from: (mean, others) => mean - yearlyCumulants(type, { ...others, drift: 0 })[0],
  };
  const lambda = positive('lambda', 0.005, 5 / step);
  const decay = (name: string): Parameter => positive(name, max(1.05, 0.05 / sd), 50 / sd);
  const jumps = JUMP_STARTS.map(([count, share]) => ({
    common: { drift, sigma: volatility * sqrt(1 - share), lambda: count / step },
    size: sd * sqrt(share / count),
  }));
  // Jumps this frequent can give the kurtosis with no more than the whole variance.
  const surplusLambda = min(2, 0.75 / kurtosis) / step;
  const byFourier: Family['logDensity'] = (values, points, lattice) => {
    const exponent = exponentOf(type, values);
    const model = modelFrom(type, values);
    const cumulant = (z: Complex): Complex => cScale(cAdd(exponent(z), cScale(z, values.drift)), step);
    return fourierDensity(cumulant, modelOf(model).process(model).strip(step), lattice, points);
  };

  switch (type) {
    case 'black-scholes':
      return {
        parameters: [sigma(), meanAsDrift],
        starts: [{ drift, sigma: volatility }],
        logDensity: (p, points) =>
          normalMixture([{ logWeight: 0, mean: p.drift * step, variance: p.sigma * p.sigma * step }], points),
      };
    case 'merton':
      return {
        parameters: [
          sigma(),
          lambda,
          between('jumpMean', -25 * sd, 25 * sd, 2 * sd),
          between('jumpSd', NEAR_ZERO * 2 * sd, min(3, 25 * sd), 2 * sd),
          meanAsDrift,
        ],
        starts: jumps.map(({ common, size }) => ({
          ...common,
          jumpMean: (skewness > 0 ? 0.4 : -0.4) * size,
          jumpSd: 0.9 * size,
        })),
        surplus: { lambda: surplusLambda },
        logDensity: (values, points) => mertonDensity(values, step, points),
      };
    case 'kou':
      return {
        parameters: [
          sigma(),
          lambda,
          between('pUp', 0.001, 0.999),
          decay('etaUp'),
          decay('etaDown'),
          meanAsDrift,
        ],
        starts: jumps.map(({ common, size }) => ({
          ...common,
          pUp: 0.4,
          etaUp: Math.SQRT2 / size,
          etaDown: Math.SQRT2 / size,
        })),
        surplus: { pUp: skewness > 0 ? 0.7 : 0.3, lambda: min(5, 3 / kurtosis) / step },
        logDensity: byFourier,
      };
    case 'variance-gamma':
      return {
        parameters: [
          sigma(),
          positive('nu', step / 200, step / LEAST_SHAPE),
          between('theta', (-15 * sd) / step, (15 * sd) / step, sd / step),
          meanAsDrift,
        ],
        starts: [1.3, 2.5, 8].map((shape) => ({ drift, sigma: volatility, nu: step / shape, theta: 0 })),
        logDensity: (values, points) => varianceGammaDensity(values, step, points),
      };
    case 'cgmy': {
      const variance = volatility * volatility;
      const varianceAsC: Parameter = {
        ...positive('C', variance / 25, variance * 25),
        from: (wanted, others) => wanted / yearlyCumulants(type, { ...others, C: 1 })[1],
      };
      return {
        parameters: [decay('G'), decay('M'), between('Y', 0, 1.95), varianceAsC, meanAsDrift],
        starts: [0.2, 0.8, 1.4].map((Y) => {
          const rate = sqrt(((3 - Y) * (2 - Y)) / kurtosis) / sd;
          return { drift, C: variance, G: rate, M: rate, Y };
        }),
        surplus: { Y: 0.8 },
        logDensity: byFourier,
      };
    }
  }
}
