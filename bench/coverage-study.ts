// Simulates data from a known model, fits it, and counts how often each interval holds the true parameter.
import {
  calibrate,
  type Calibrator,
  HistoryCalibrator,
  type HistoryModel,
  marketSwaptions,
  type Method,
  modelFrom,
  modelVolatilities,
  optionCalibrator,
  type Smile,
  swaptionCalibrator,
  type Values,
} from '#calibration';
import { flatCurve, hullWhiteSwaption, type ModelParameters, type ModelType, realWorldLaw } from '#market';
import { exp, type RandomStream, randomStream } from '#numerics';

export interface CoverageCase {
  readonly name: string;
  readonly truth: Values;
  simulate(stream: RandomStream): Calibrator;
}

function history(
  type: HistoryModel,
  truth: Values,
  perYear: number,
  method: Method = 'maximum-likelihood',
  held: Values = {},
): CoverageCase {
  const drift = type === 'regime-switching' ? [truth.drift1, truth.drift2] : truth.drift;
  const model = {
    ...modelFrom(type, { ...truth, ...held }),
    measure: { esscher: { drift } },
  } as ModelParameters;
  return {
    name: `history, ${type}${method === 'maximum-likelihood' ? '' : `/${method}`}`,
    truth,
    simulate(stream) {
      const returns = new Float64Array(2500);
      realWorldLaw(model, { rate: 0 }).simulator(1 / perYear)(stream, returns);
      return new HistoryCalibrator(type, { returns: Array.from(returns), step: 1 / perYear }, method, held);
    },
  };
}

/** 28 quotes, each with an error of 0.02 volatility points. */
function options(type: ModelType, truth: Values, held: Values = {}): CoverageCase {
  const exact = [0.1, 0.5, 1.5, 4].map((years): Smile => {
    const strikes = [-2, -1.4, -0.8, -0.2, 0.4, 1, 1.5].map((deviations) =>
      exp(0.2 * deviations * Math.sqrt(years)),
    );
    return { years, forward: 1, discount: 1, forwardFrom: 'file', strikes, volatilities: [], rows: [] };
  });
  const noisy = (smile: Smile, stream: RandomStream): Smile => ({
    ...smile,
    volatilities: modelVolatilities(modelFrom(type, { ...truth, ...held }), [smile]).map(
      (volatility) => volatility + 2e-4 * stream.normal(),
    ),
  });
  return {
    name: `quotes, ${type}`,
    truth,
    simulate: (stream) =>
      optionCalibrator(
        type,
        exact.map((smile) => noisy(smile, stream)),
      ),
  };
}

/** 25 swaptions at the money, each with an error of a basis point. */
function swaptions(truth: { meanReversion: number; sigma: number }): CoverageCase {
  const curve = flatCurve(0.03);
  const terms = [1, 2, 5, 7, 10];
  const quotes = terms.flatMap((expiry) => terms.map((tenor) => ({ row: 0, expiry, tenor, volatility: 0 })));
  return {
    name: 'swaptions, hull-white',
    truth,
    simulate(stream) {
      const noisy = marketSwaptions({ convention: 'normal', quotes }, curve, 1).map((swaption) => {
        const price = hullWhiteSwaption(curve, truth, { type: 'payer', ...swaption });
        const exact = (price / swaption.annuity) * Math.sqrt((2 * Math.PI) / swaption.expiry);
        return { ...swaption, normalVolatility: exact + 1e-4 * stream.normal() };
      });
      return swaptionCalibrator(noisy, curve, 1);
    },
  };
}

const regimes = { drift1: 0.12, drift2: -0.1, sigma1: 0.11, sigma2: 0.26, leaveRate1: 0.6, leaveRate2: 1.5 };
const varianceGamma = { sigma: 0.16, nu: 0.04, theta: -0.15, drift: 0.22 };
const skewed = { sigma: 0.17, nu: 0.3, theta: -0.2 };

export const COVERAGE_CASES: readonly CoverageCase[] = [
  history('black-scholes', { sigma: 0.16, drift: 0.07 }, 12),
  history('merton', { sigma: 0.11, lambda: 2, jumpMean: -0.04, jumpSd: 0.08, drift: 0.15 }, 12),
  history('kou', { sigma: 0.1, lambda: 4, pUp: 0.35, etaUp: 16, etaDown: 13, drift: 0.18 }, 12),
  history('variance-gamma', varianceGamma, 12),
  history('cgmy', { C: 0.35, G: 7, M: 12, Y: 0.9, drift: 0.25 }, 12),
  history('regime-switching', regimes, 52),
  history('regime-switching', regimes, 52, 'baum-welch'),
  history('black-scholes', { sigma: 0.16, drift: 0.07 }, 12, 'moments'),
  history('variance-gamma', varianceGamma, 12, 'moments'),
  history('merton', { sigma: 0.11, jumpMean: -0.04, jumpSd: 0.08, drift: 0.15 }, 12, 'moments', {
    lambda: 2,
  }),
  history('kou', { sigma: 0.1, etaUp: 16, etaDown: 13, drift: 0.18 }, 12, 'moments', {
    lambda: 4,
    pUp: 0.35,
  }),
  history('cgmy', { C: 0.35, G: 7, M: 12, drift: 0.25 }, 12, 'moments', { Y: 0.9 }),
  options('black-scholes', { sigma: 0.2 }),
  options('merton', { sigma: 0.15, lambda: 0.5, jumpMean: -0.15, jumpSd: 0.15 }),
  options('kou', { sigma: 0.14, lambda: 1.2, pUp: 0.35, etaUp: 12, etaDown: 7 }),
  options('two-point-jump', { sigma: 0.15, lambda: 0.6, pUp: 0.4, up: 0.15, down: -0.2 }),
  options('single-jump', { sigma: 0.16, jump: -0.3, horizon: 8 }),
  options('variance-gamma', skewed),
  options('cgmy', { C: 0.3, G: 4, M: 12, Y: 0.7 }),
  options('vgssd', { ...skewed, gamma: 0.55 }),
  options('vg-cir', { ...skewed, kappa: 1.2, eta: 1.3, lambda: 1.5 }, { y0: 1 }),
  options('regime-switching', { sigma1: 0.14, sigma2: 0.32, leaveRate1: 0.8, leaveRate2: 1.5 }),
  options('heston', { v0: 0.03, kappa: 1.5, theta: 0.05, xi: 0.5, rho: -0.65 }),
  swaptions({ meanReversion: 0.06, sigma: 0.01 }),
];

/** By parameter, the share of samples whose interval holds it. A fit with no interval, or not converged, is a miss. */
export function coverage(study: CoverageCase, samples: number, confidence: number): Record<string, number> {
  const shares = Object.fromEntries(Object.keys(study.truth).map((name) => [name, 0]));
  for (let sample = 0; sample < samples; sample++) {
    const fit = calibrate(study.simulate(randomStream('coverage', study.name, sample)), confidence);
    for (const { name, interval } of fit?.converged ? fit.parameters : [])
      if (interval && interval[0] <= study.truth[name] && study.truth[name] <= interval[1])
        shares[name] += 1 / samples;
  }
  return shares;
}
