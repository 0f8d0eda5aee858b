import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { InputError, NumericalError } from '#errors';
import { flatCurve, simulatedScenarios } from '#market';
import { mean, standardError } from '#numerics';
import {
  blackScholes,
  firstPassage,
  impliedVolatility,
  optionGreeks,
  priceOptions,
  Pricer,
} from './index.js';
import { between, logBetween, markets, STRIKES, terms } from './testing/models.js';

const vg = (sigma, nu, theta) => ({ type: 'variance-gamma', sigma, nu, theta });
const merton = (sigma, lambda, jumpMean, jumpSd) => ({ type: 'merton', sigma, lambda, jumpMean, jumpSd });
const cgmy = (C, G, M, Y) => ({ type: 'cgmy', C, G, M, Y });
const heston = (v0, kappa, theta, xi, rho) => ({ type: 'heston', v0, kappa, theta, xi, rho });
const MODELS = {
  'black-scholes': { type: 'black-scholes', sigma: 0.2 },
  'variance-gamma': vg(0.2, 0.2, -0.14),
  merton: merton(0.15, 0.5, -0.1, 0.15),
  kou: { type: 'kou', sigma: 0.16, lambda: 1, pUp: 0.3, etaUp: 50, etaDown: 25 },
  cgmy: cgmy(2, 40, 52, 0.7),
  'two-point-jump': { type: 'two-point-jump', sigma: 0.15, lambda: 0.5, pUp: 0.3, up: 0.1, down: -0.2 },
  vgssd: { ...vg(0.2, 0.2, -0.14), type: 'vgssd', gamma: 0.5 },
  'single-jump': { type: 'single-jump', sigma: 0.15, jump: -0.3, horizon: 20 },
  'vg-cir': { ...vg(0.2, 0.2, -0.14), type: 'vg-cir', kappa: 2, eta: 1, lambda: 1, y0: 1 },
  'regime-switching': { type: 'regime-switching', sigma: [0.12, 0.27], leaveRate: [0.8, 1.2], start: 2 },
  heston: heston(0.04, 1.5, 0.04, 0.5, -0.7),
};
const MARKET = { rate: 0.05, dividendYield: 0.01 };
const option = (years, strike = 100, spot = 100, type = 'put') => ({ type, spot, strikes: [strike], years });
const put = (model, years, market = MARKET, method = 'fourier') =>
  priceOptions(model, market, option(years), { method })[0];

test.each([
  ['variance-gamma', 6.07750134, 7.85160325, 3.13657113],
  ['merton', 5.55500011, 6.92791382, 2.6046433],
  ['kou', 4.71017981, 5.00032554, 1.55419668],
  ['cgmy', 4.4018883, 4.45118334, 1.28595043],
  ['two-point-jump', 5.9009811, 7.39831031, 2.86568835],
  ['vgssd', 5.73137883, 6.11910363, 2.00699841],
])('puts under %s at 1, 10 and 30 years match a separate calculation', (type, ...prices) => {
  const market = type === 'vgssd' ? { rate: 0.05 } : MARKET;
  [1, 10, 30].forEach((years, i) => expect(put(MODELS[type], years, market)).toBeCloseTo(prices[i], 8));
});

test("Heston's call matches Fang and Oosterlee (2008), at one year and ten", () => {
  const call = (years) =>
    priceOptions(
      heston(0.0175, 1.5768, 0.0398, 0.5751, -0.5711),
      { rate: 0 },
      option(years, 100, 100, 'call'),
    )[0];
  expect(call(1)).toBeCloseTo(5.7851554, 7);
  expect(call(10)).toBeCloseTo(22.31894579, 8);
});

describe.each(['fourier', 'formula'])('by %s', (method) => {
  test.each([
    [
      'a singular integrand',
      vg(0.12, 0.2, -0.14),
      { rate: 0.05 },
      option(9 / 360, 98, 100, 'call'),
      2.359842,
    ],
    ['a term that overflows', vg(0.12, 0.2, -0.14), { rate: 0.02 }, option(40), 5.038023],
    [
      'a first weight that underflows',
      merton(0.2, 800, 0, 0),
      { rate: 0.03, dividendYield: 0.01 },
      option(1, 100, 120, 'call'),
      23.505867,
    ],
    ['a negative rate', MODELS['black-scholes'], { rate: -0.005 }, option(10), 28.093655],
  ])('%s', (_name, model, market, chain, expected) => {
    expect(priceOptions(model, market, chain, { method })[0]).toBeCloseTo(expected, 6);
  });

  test('the jump compensator is exact: a call struck at nothing is the fund', () => {
    const calls = priceOptions(
      merton(0.2, 1, -0.2, 0.2),
      { rate: 0.03 },
      { ...option(30, 0, 1, 'call'), strikes: [0, 1e-9] },
      { method },
    );
    expect(calls[0]).toBe(1);
    expect(calls[1]).toBeCloseTo(1 - 1e-9 * Math.exp(-0.9), 13);
  });
});

describe('a limit has the value of its limiting model', () => {
  const lognormal = blackScholes(0.2, MARKET, { type: 'put', spot: 100, strike: 100, years: 2 });
  test.each([
    vg(0.2, 0, -0.14),
    merton(0.2, 0, -0.1, 0.1),
    heston(0.04, 1, 0.04, 0, -0.5),
    { ...MODELS.kou, sigma: 0.2, lambda: 0 },
    MODELS['black-scholes'],
  ])('$type', (model) => {
    const greeks = optionGreeks(model, MARKET, option(2), { method: 'fourier' });
    for (const name of ['price', 'delta', 'gamma']) expect(greeks[name][0]).toBeCloseTo(lognormal[name], 9);
    expect(greeks.hedgeRatio[0]).toBeCloseTo(lognormal.delta, 9);
  });

  test('CGMY at Y = 0 and 1', () => {
    const sameLaw = vg(Math.sqrt(10 / (20 * 30)), 1 / 5, 5 * (1 / 30 - 1 / 20));
    expect(put(cgmy(5, 20, 30, 0), 0.05)).toBeCloseTo(put(sameLaw, 0.05, MARKET, 'formula'), 8);
    const near = (Y) => put(cgmy(0.5, 20, 30, Y), 1);
    expect(near(1)).toBeCloseTo((near(1 - 1e-6) + near(1 + 1e-6)) / 2, 8);
  });

  test.each([1e-3, 1e-5, 1e-7, 1e-9])('a volatility of %f loses nothing to rounding', (sigma) => {
    const model = { type: 'black-scholes', sigma };
    expect(put(model, 1, { rate: 0 })).toBeCloseTo(put(model, 1, { rate: 0 }, 'formula'), 9);
  });

  test('no time or no volatility leaves the payoff', () => {
    expect([...priceOptions(MODELS.heston, MARKET, { ...option(0), strikes: [90, 100, 110] })]).toEqual([
      0, 0, 10,
    ]);
    const still = optionGreeks({ type: 'black-scholes', sigma: 0 }, { rate: 0.05 }, option(1, 110));
    expect([still.price[0], still.delta[0], still.gamma[0]]).toEqual([
      expect.closeTo(110 * Math.exp(-0.05) - 100, 12),
      -1,
      0,
    ]);
  });
});

describe.each(Object.entries(MODELS))('%s', (_type, model) => {
  test('has the delta and gamma of finite differences', () => {
    const at = (spot) => optionGreeks(model, MARKET, option(0.5, 95, spot));
    const [down, middle, up] = [99.99, 100, 100.01].map(at);
    expect(middle.delta[0]).toBeCloseTo((up.price[0] - down.price[0]) / 0.02, 6);
    expect(middle.gamma[0]).toBeCloseTo((up.delta[0] - down.delta[0]) / 0.02, 6);
  });

  test('simulates puts within four standard errors of Fourier', () => {
    const count = 2000;
    const source = simulatedScenarios({
      seed: 'puts',
      curve: flatCurve(0.02),
      indices: [{ name: 'equity', model }],
    });
    const { levels, deflators } = source(0, count, 360);
    for (const years of [1, 10, 30]) {
      const payoffs = Array.from(
        { length: count },
        (_, s) => deflators[12 * years] * Math.max(0, 100 - 100 * levels[0][361 * s + 12 * years]),
      );
      expect(Math.abs(mean(payoffs) - put(model, years, { rate: 0.02 }))).toBeLessThan(
        4 * standardError(payoffs),
      );
    }
  });
});

describe('the variance-optimal ratio', () => {
  test("under the real-world measure is the closed form's, and differs from the risk-neutral one", () => {
    const model = { ...merton(0.15, 0.3, -0.2, 0.15), measure: { riskAversion: -1.5 } };
    const [ours, closed] = ['fourier', 'formula'].map((method) =>
      optionGreeks(model, MARKET, option(1), { method }),
    );
    expect(ours.realWorldHedgeRatio[0]).toBeCloseTo(closed.realWorldHedgeRatio[0], 10);
    expect(ours.realWorldHedgeRatio[0] - ours.hedgeRatio[0]).toBeGreaterThan(0.01);
  });

  test('under Heston is delta plus ρξ/S times the slope in the variance', () => {
    const { delta, hedgeRatio } = optionGreeks(MODELS.heston, MARKET, option(1));
    const slope =
      (put({ ...MODELS.heston, v0: 0.04001 }, 1) - put({ ...MODELS.heston, v0: 0.03999 }, 1)) / 2e-5;
    expect(hedgeRatio[0]).toBeCloseTo(delta[0] - (0.7 * 0.5 * slope) / 100, 6);
  });

  test('under variance gamma is the regression over its Lévy density', () => {
    const { sigma, nu, theta } = MODELS['variance-gamma'];
    const pricer = new Pricer(MODELS['variance-gamma'], MARKET);
    const value = (x) => pricer.prices(option(1, 100, 100 * Math.exp(x)))[0];
    let [covariance, variance] = [0, 0];
    for (let x = -1.499; x < 1.5; x += 0.002) {
      const density =
        Math.exp((theta * x - Math.sqrt((2 * sigma ** 2) / nu + theta ** 2) * Math.abs(x)) / sigma ** 2) /
        Math.abs(x);
      covariance += (density * Math.expm1(x) * (value(x) - value(0))) / 100;
      variance += density * Math.expm1(x) ** 2;
    }
    expect(pricer.greeks(option(1)).hedgeRatio[0]).toBeCloseTo(covariance / variance, 4);
  });

  test('is left out where the index has no variance', () => {
    expect(optionGreeks({ ...MODELS.kou, etaUp: 1.8 }, MARKET, option(1))).not.toHaveProperty('hedgeRatio');
  });
});

describe('where no contour converges', () => {
  const atoms = { ...MODELS['two-point-jump'], sigma: 0 };

  test('the series stands in, and is named', () => {
    const { price, method } = optionGreeks(atoms, MARKET, option(1));
    expect(method).toBe('two-point-series');
    expect(price[0]).toBeCloseTo(put({ ...atoms, sigma: 1e-3 }, 1), 4);
  });

  test('Fourier alone fails loudly, as does an infinite gamma', () => {
    expect(() => put(atoms, 1)).toThrow(NumericalError);
    expect(() => optionGreeks(vg(0.5, 0.5, -0.125), { rate: 0 }, option(0.01))).toThrow(/infinite density/);
  });
});

test.each([
  ['spot', option(1, 100, 0)],
  ['strike', option(1, NaN)],
  ['years', option(-1)],
])('a bad %s is refused by name', (name, chain) => {
  expect(() => priceOptions(MODELS.merton, MARKET, chain)).toThrow(new RegExp(`^${name}: must be`));
});

describe('implied volatility', () => {
  test('inverts Black-Scholes as far as the price allows', () =>
    fc.assert(
      fc.property(
        logBetween(0.01, 1.2),
        markets,
        terms,
        fc.constantFrom(...STRIKES),
        between(0, 1),
        (sigma, market, years, strike, side) => {
          const contract = { type: side < 0.5 ? 'put' : 'call', spot: 100, strike, years };
          const { price, vega } = blackScholes(sigma, market, contract);
          fc.pre(vega > 1e-6);
          expect(Math.abs(impliedVolatility(price, market, contract) - sigma)).toBeLessThan(
            1e-11 + 1e-12 / vega,
          );
        },
      ),
      { seed: 1, numRuns: 500 },
    ));

  test('does not exist at or outside the bounds', () => {
    const contract = { type: 'put', spot: 100, strike: 110, years: 1 };
    for (const price of [9, 10, 110, NaN])
      expect(impliedVolatility(price, { rate: 0 }, contract)).toBeUndefined();
  });
});

describe('first passage', () => {
  test('halves every second move at a distance of 2', () => {
    expect([...firstPassage(2, 6)]).toEqual([0, 0, 1 / 2, 0, 1 / 4, 0, 1 / 8]);
  });

  test.each([1, 3, 10, 25])('sums to 1 with a mean of %i squared', (distance) => {
    const chances = firstPassage(distance, 30 * distance * distance);
    expect(chances.reduce((sum, chance) => sum + chance)).toBeCloseTo(1, 12);
    expect(chances.reduce((sum, chance, move) => sum + chance * move, 0)).toBeCloseTo(distance * distance, 8);
  });

  test('needs a whole distance', () => expect(() => firstPassage(1.5, 4)).toThrow(InputError));
});
