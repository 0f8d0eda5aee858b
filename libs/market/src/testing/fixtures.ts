import { expect } from '@jest/globals';
import { flatCurve, simulatedScenarios } from '#market';
import { cDiv, cExp, cAdd, cMul, complex, exp, log, mean, standardError } from '#numerics';

const vg = { sigma: 0.2, nu: 0.2, theta: -0.14 };

/** One of each model. */
export const MODELS = {
  'black-scholes': { type: 'black-scholes', sigma: { terms: [1, 5, 10], volatilities: [0.25, 0.2, 0.18] } },
  merton: { type: 'merton', sigma: 0.15, lambda: 0.5, jumpMean: -0.1, jumpSd: 0.15 },
  kou: { type: 'kou', sigma: 0.16, lambda: 1, pUp: 0.3, etaUp: 50, etaDown: 25 },
  'two-point-jump': { type: 'two-point-jump', sigma: 0.15, lambda: 0.5, pUp: 0.3, up: 0.1, down: -0.2 },
  'single-jump': { type: 'single-jump', sigma: 0.15, jump: -0.2, horizon: 20 },
  'variance-gamma': { type: 'variance-gamma', ...vg },
  cgmy: { type: 'cgmy', C: 2, G: 40, M: 52, Y: 0.7 },
  vgssd: { type: 'vgssd', ...vg, gamma: 0.5 },
  'vg-cir': { type: 'vg-cir', ...vg, kappa: 1.2, eta: 1, lambda: 0.8, y0: 1.3 },
  'regime-switching': {
    type: 'regime-switching',
    sigma: [0.12, 0.27],
    leaveRate: [0.85, 1.2],
    start: 2,
    rate: [0.05, 0.01],
  },
  heston: { type: 'heston', v0: 0.05, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.7 },
};

/** A put on a spot of 1 by Lewis's integral along Re z = 1/2, summed by the midpoint rule. */
export function fourierPut(law, strike, years) {
  const logStrike = log(strike);
  const spacing = 0.125;
  let sum = 0;
  for (let u = spacing / 2, square = 1; square > 1e-26; u += spacing) {
    const z = complex(0.5, u);
    const transform = cExp(cAdd(law.discountedCumulantFunction(z, years), complex(0, -u * logStrike)));
    const term = cDiv(transform, cMul(z, complex(0.5, -u)));
    sum += term.re;
    square = term.re * term.re + term.im * term.im;
  }
  return strike * law.discount(years) - (exp(logStrike / 2) * sum * spacing) / Math.PI;
}

export const sourceOf = (model, changes = {}) =>
  simulatedScenarios({ seed: 1, curve: flatCurve(0.03), indices: [{ name: 'a', model }], ...changes });

export const at = (set, values, month) =>
  Array.from({ length: set.count }, (_, s) => values[s * (set.months + 1) + month]);

/** `payoff(level, scenario)` of index i at a month, deflated. */
export const deflated = (set, month, payoff = (level, _s) => level, i = 0) =>
  at(set, set.levels[i], month).map(
    (level, s) => payoff(level, s) * set.deflators[s * (set.months + 1) + month],
  );

export const putOn = (strike) => (level) => (level < strike ? strike - level : 0);

export const expectMean = (draws, expected) =>
  expect(Math.abs(mean(draws) - expected)).toBeLessThan(4 * standardError(draws));
