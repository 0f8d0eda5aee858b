import type { ModelType } from '#market';
import { exp, logGamma, pow } from '#numerics';
import { between, NEAR_ZERO, type Parameter, positive, type Values } from '../space.js';

interface Search {
  readonly parameters: readonly Parameter[];
  readonly starts: readonly Values[];
  /** What option prices cannot tell from the other parameters. */
  readonly held?: Values;
}

const sigma = positive('sigma', 0.01, 3);
const lambda = positive('lambda', 0.005, 50);
const pUp = between('pUp', 0.001, 0.999);
const kappa = positive('kappa', 0.01, 50);
const varianceGamma = [sigma, positive('nu', 0.001, 10), between('theta', -5, 5, 0.5)];

/** Where to seek each model, for quotes whose mean volatility is `level` and whose last term is `longest`. */
export function searchOf(type: ModelType, level: number, longest: number): Search {
  const variance = level * level;
  // Rare and large, middling, frequent and small: each with half the variance.
  const jumps = [0.2, 1, 4].map((rate) => ({
    common: { sigma: 0.7 * level, lambda: rate },
    size: (0.7 * level) / Math.sqrt(rate),
  }));
  const clocks = [0.1, 0.4, 1].map((nu) => ({
    sigma: 0.8 * level,
    nu,
    theta: (-0.5 * level) / Math.sqrt(nu),
  }));

  switch (type) {
    case 'black-scholes':
      return { parameters: [sigma], starts: [{ sigma: level }] };
    case 'merton':
      return {
        parameters: [
          sigma,
          lambda,
          between('jumpMean', -3, 3, 0.5),
          between('jumpSd', NEAR_ZERO * 0.5, 2, 0.5),
        ],
        starts: jumps.map(({ common, size }) => ({ ...common, jumpMean: -0.8 * size, jumpSd: 0.6 * size })),
      };
    case 'kou':
      return {
        parameters: [sigma, lambda, pUp, positive('etaUp', 1.5, 200), positive('etaDown', 0.3, 200)],
        starts: jumps.map(({ common, size }) => ({
          ...common,
          pUp: 0.3,
          etaUp: 3 / size,
          etaDown: 1.2 / size,
        })),
      };
    case 'two-point-jump':
      return {
        parameters: [sigma, lambda, pUp, between('up', 0, 2, 0.5), between('down', -0.95, 0, 0.5)],
        starts: jumps.map(({ common, size }) => ({
          ...common,
          pUp: 0.4,
          up: size / 2,
          down: exp(-size) - 1,
        })),
      };
    case 'single-jump':
      return {
        // A horizon within the quoted terms would put a kink in the errors at each expiry.
        parameters: [
          sigma,
          between('jump', -0.95, 2, 0.5),
          positive('horizon', 1.01 * longest, 200 + 2 * longest),
        ],
        starts: [1.5, 5].map((times) => ({ sigma: 0.7 * level, jump: -0.25, horizon: times * longest })),
      };
    case 'variance-gamma':
      return { parameters: varianceGamma, starts: clocks };
    case 'cgmy':
      return {
        parameters: [
          positive('G', 0.05, 200),
          positive('M', 1.5, 200),
          between('Y', -1, 1.95),
          {
            ...positive('C', variance / 25, variance * 100),
            from: (wanted, { G, M, Y }) => wanted / (exp(logGamma(2 - Y)) * (pow(G, Y - 2) + pow(M, Y - 2))),
          },
        ],
        starts: [0.3, 0.8, 1.3].map((Y) => ({ C: variance, G: 6 - 3 * Y, M: 20, Y })),
      };
    case 'vgssd':
      return {
        parameters: [...varianceGamma, between('gamma', 0.05, 1.5)],
        starts: clocks.map((clock) => ({ ...clock, gamma: 0.5 })),
      };
    case 'vg-cir':
      return {
        parameters: [
          ...varianceGamma,
          kappa,
          positive('eta', 0.02, 50),
          between('lambda', NEAR_ZERO * 2, 20, 2),
          positive('y0', 0.02, 50),
        ],
        starts: clocks.map((clock, i) => ({ ...clock, kappa: 3 - i, eta: 1, lambda: 2 - i / 2 })),
        // A faster clock is the same as larger moves on it.
        held: { y0: 1 },
      };
    case 'regime-switching':
      return {
        parameters: [
          positive('sigma1', 0.02, 3),
          positive('sigma2', 0.02, 3),
          positive('leaveRate1', 0.005, 50),
          positive('leaveRate2', 0.005, 50),
        ],
        // Regime 1 is today's, whether it is the calm one or not.
        starts: [
          [0.7, 1.6, 0.5, 2],
          [1.4, 0.6, 2, 0.5],
          [0.5, 2, 3, 8],
        ].map(([now, other, leaveRate1, leaveRate2]) => ({
          sigma1: now * level,
          sigma2: other * level,
          leaveRate1,
          leaveRate2,
        })),
      };
    case 'heston':
      return {
        parameters: [
          positive('v0', 1e-4, 9),
          kappa,
          positive('theta', 1e-4, 9),
          positive('xi', 0.01, 10),
          between('rho', -0.999, 0.999),
        ],
        starts: [
          [0.5, 0.3],
          [2, 0.7],
          [6, 1.5],
        ].map(([speed, xi]) => ({ v0: variance, kappa: speed, theta: variance, xi, rho: -0.6 })),
      };
  }
}
