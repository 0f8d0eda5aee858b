// The outer scenarios' laws, and the hedges along them.
import { expect, test } from '@jest/globals';
import { hullWhiteSwaption } from '#market';
import { estimateMean } from '#numerics';
import { priceOptions } from '#pricing';
import { blackPut, index, outerOf } from '../testing/value-at-risk.js';
import { hedgeGain } from './hedges.js';
import { curveWith } from './period.js';

const COUNT = 6000;
const drawn = (outer) => Array.from(outer.range(0, COUNT), ({ period }) => period);
function expectMean(periods, valueOf, expected) {
  const { mean, standardError } = estimateMean(Float64Array.from(periods, valueOf));
  expect(Math.abs(mean - expected)).toBeLessThan(4 * standardError);
}

test('each factor keeps its own law under a Student copula, an index’s jumps and months included', async () => {
  const model = { type: 'merton', sigma: 0.1, lambda: 0.5, jumpMean: -0.3, jumpSd: 0.1 };
  const { outer, warnings } = await outerOf({
    market: { indices: { equity: { model, expectedReturn: 0.08 } } },
    factors: { lapse: { sd: 0.4 }, massLapse: { probability: 0.2, mean: 0.3 }, 'rates.level': { sd: 0.01 } },
    copula: { type: 'student', degreesOfFreedom: 3, correlations: { lapse: { equity: -0.5 } } },
  });
  const periods = drawn(outer);
  for (const month of [6, 12]) {
    const years = month / 12;
    const put = priceOptions(model, { rate: 0.08 }, { type: 'put', spot: 1, strikes: [0.8], years })[0];
    expectMean(periods, (period) => Math.max(0, 0.8 - period.level(0, month)), put * Math.exp(0.08 * years));
  }
  expectMean(periods, ({ move }) => move.assumptions.lapse.factor, 1);
  expectMean(periods, ({ move }) => Number(move.massLapse > 0), 0.2);
  expectMean(periods, ({ move }) => move.massLapse, 0.2 * 0.3);
  expectMean(periods, ({ move }) => move.keyRates[1] ** 2, 0.01 ** 2);
  expect(warnings).toEqual([
    expect.stringMatching(/leaves out these risks, which have no factor: volatility, mortality and expenses/),
    expect.stringMatching(/joins the monthly shocks of equity .* not the jumps/),
  ]);
});

test('indices have the market’s correlation in every month, and other factors the copula’s', async () => {
  const { outer } = await outerOf({
    market: {
      indices: { a: index(0.2, 0.02), b: index(0.1, 0.005) },
      correlation: [
        [1, 0.6],
        [0.6, 1],
      ],
    },
    factors: { 'rates.level': { sd: 0.01 } },
    copula: { correlations: { 'Rates.Level': { b: -0.4 } } },
  });
  const periods = drawn(outer);
  for (const month of [3, 12])
    expectMean(
      periods,
      (period) => period.logLevel(0, month) * period.logLevel(1, month),
      (0.6 * 0.2 * 0.1 * month) / 12,
    );
  expectMean(periods, (period) => period.logLevel(1, 12) * period.move.keyRates[0], -0.4 * 0.1 * 0.01);
});

test('Heston’s variance at the horizon is a factor, with its model’s mean', async () => {
  const model = { type: 'heston', v0: 0.09, kappa: 1, theta: 0.03, xi: 0.3, rho: -0.7 };
  const { outer } = await outerOf({ market: { indices: { equity: { model, expectedReturn: 0.05 } } } });
  expectMean(drawn(outer), ({ move }) => move.states[0], 0.03 + 0.06 * Math.exp(-1));
});

const OPTION = { index: 'equity', notional: 100, strike: 0.95 };

test.each([
  { type: 'future', index: 'equity', notional: -100, years: 0.25, rolled: true },
  { type: 'put', ...OPTION, years: 3 },
  { type: 'call', ...OPTION, years: 0.5 },
  { type: 'put', ...OPTION, years: 5 / 12, rolled: true, volatility: 0.2 },
])(
  'a $type for $years years gains nothing on average if its index earns the risk-free rate',
  async (hedge) => {
    const { outer } = await outerOf({ market: { indices: { equity: index(0.2, 0.03) } }, hedges: [hedge] });
    expectMean(drawn(outer), hedgeGain, 0);
  },
);

const D = (years, rate = 0.03) => Math.exp(-rate * years);
const RATES = { type: 'hull-white', meanReversion: 0.1, sigma: 0.01 };
const SWAP = { side: 'receiver', notional: 100, rate: 0.04 };
const swaption = (rate, expiry) =>
  100 *
  hullWhiteSwaption(
    curveWith((years) => -rate * years),
    RATES,
    { type: 'receiver', expiry, tenor: 2, strike: 0.04 },
  );
const put = (level, years, rate, sigma) =>
  100 * D(years, rate) * blackPut(level / D(years, rate), 0.95, sigma * Math.sqrt(years));

// By the horizon the index falls 20%, its currency rises 10%, rates fall to 1% and volatility rises by half.
test.each([
  [{ type: 'future', index: 'equity', notional: -100, years: 2 }, -100 * (0.8 * D(1) - 1) * 1.1],
  [
    { type: 'future', index: 'equity', notional: -100, years: 0.5 },
    -100 * (Math.sqrt(0.8) * D(0.5) - 1) * Math.sqrt(1.1),
  ],
  [{ type: 'currency-forward', currency: 'USD', notional: -100, years: 1 }, -10],
  [
    { type: 'put', ...OPTION, years: 3, volatility: 0.2 },
    1.1 * D(1) * put(0.8, 2, 0.01, 0.3) - put(1, 3, 0.03, 0.2),
  ],
  [{ type: 'put', ...OPTION, years: 1, volatility: 0.2 }, 1.1 * D(1) * 15 - put(1, 1, 0.03, 0.2)],
  [{ type: 'swap', ...SWAP, years: 2 }, 104 * (D(1) * D(1, 0.01) - D(2))],
  [{ type: 'bond', notional: 100, coupon: 0.05, years: 1.5 }, 105 * (D(1) * D(0.5, 0.01) - D(1.5))],
  [{ type: 'swaption', ...SWAP, years: 3, tenor: 2 }, D(1) * swaption(0.01, 2) - swaption(0.03, 3)],
  [
    { type: 'swaption', ...SWAP, years: 0.5, tenor: 2 },
    D(0.5) * (4 * D(1, 0.02) + 104 * D(2, 0.02) - 100) - swaption(0.03, 0.5),
  ],
])('%j gains what is worked out by hand', async (hedge, gain) => {
  const { periodOf } = await outerOf({
    market: { rates: RATES },
    exposures: { equity: { currency: 'USD' } },
    factors: { 'rates.level': { sd: 0.01 }, volatility: { sd: 0.2 }, 'currency.USD': { sd: 0.1 } },
    hedges: [hedge],
  });
  const period = periodOf({ equity: -0.2, 'currency.USD': 0.1, 'rates.level': -0.02, volatility: 0.5 });
  expect(hedgeGain(period)).toBeCloseTo(gain, 8);
});
