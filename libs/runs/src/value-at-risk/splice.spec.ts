// One outer scenario through the kernel, against closed forms, a stress run and the interpreter.
import { expect, test } from '@jest/globals';
import { createMarket, hullWhiteEquityPut, zeroCurve } from '#market';
import { outgoOf, totalByScenario } from '#policy';
import { priceOptions } from '#pricing';
import { forwardScenario, rollForward, valueTile } from '#projection';
import { runInMemory } from '../testing/memory.js';
import { csv, SAVER } from '../testing/shipped-runs.js';
import { blackPut, index, maturity, outerOf, riskSpec } from '../testing/value-at-risk.js';
import { curveWith } from './period.js';

const sd = (size) => ({ sd: size });
const RATES = { 'rates.level': sd(0.01), 'rates.slope': sd(0.01), 'rates.bend': sd(0.01) };
const expectMean = ({ mean, standardError }, expected) => {
  expect(Math.abs(mean - expected)).toBeLessThan(4 * standardError);
  expect(standardError).toBeLessThan(0.015 * Math.abs(expected));
};

test('a ratchet within the year sets the strike of the put that is left, on the moved curve and volatility', async () => {
  // Its only step is at month 6, and it matures 3.5 years after the horizon.
  const book = [maturity({ termMonths: 54, durationMonths: 54, stepYears: 5, livingRule: 'ratchet' })];
  const { periodOf, outgoIn } = await outerOf({ factors: { ...RATES, volatility: sd(0.2) } }, book);
  const moves = {
    equity: -0.1,
    'rates.level': -0.01,
    'rates.slope': 0.009,
    'rates.bend': 0.006,
    volatility: 0.25,
  };
  const periods = Array.from({ length: 40 }, (_, path) => periodOf(moves, path));
  const period = periods.find((each) => each.level(0, 6) > 1.1);
  const [short, middle] = [-0.01 - 0.009 - 0.003, -0.01 + 0.006];
  const growth = Math.exp(3.5 * (0.03 + short + ((middle - short) * 2.5) / 9));
  const put = blackPut(90 * growth, 100 * period.level(0, 6), 0.25 * Math.sqrt(3.5)) / growth;
  expectMean(outgoIn(period, 4000), Math.exp(-0.03) * put);
});

test('a guarantee with fees is worth the reference figure at the 0.5% point of the account', async () => {
  const fee = 0.01580031;
  const { periodOf, outgoIn } = await outerOf({}, [maturity({ termMonths: 120, riderFee: fee })]);
  const growth = Math.log(0.6181858) + fee;
  let firstFees = 0;
  for (let month = 1; month <= 12; month++)
    firstFees += 100 * Math.exp(((growth - fee - 0.03) * month) / 12) * Math.expm1(fee / 12);
  expectMean(outgoIn(periodOf({ equity: Math.expm1(growth) }), 4000), Math.exp(-0.03) * 20.9586 - firstFees);
});

const HESTON = { type: 'heston', v0: 0.04, kappa: 1, theta: 0.04, xi: 0.4, rho: -0.6 };
const BY_TERM = { type: 'black-scholes', sigma: { terms: [1, 3], volatilities: [0.1, 0.3] } };
const RATES_MODEL = { type: 'hull-white', meanReversion: 0.1, sigma: 0.02 };
const flat = (rate) => curveWith((years) => -rate * years);
const chain = { type: 'put', spot: 80, strikes: [100], years: 2 };

test.each([
  [
    'Heston’s variance',
    { market: { indices: { equity: { model: HESTON, expectedReturn: 0.07 } } } },
    { 'equity.variance': 0.16 },
    priceOptions({ ...HESTON, v0: 0.16 }, { rate: 0.03 }, chain)[0],
  ],
  [
    'forward volatilities',
    { market: { indices: { equity: { model: BY_TERM, expectedReturn: 0.07 } } } },
    {},
    Math.exp(-0.06) * blackPut(80 * Math.exp(0.06), 100, Math.sqrt(0.27 - 0.01)),
  ],
  [
    'Hull-White rates, fitted to the moved curve',
    { market: { rates: RATES_MODEL }, factors: { ...RATES, rateVolatility: sd(0.2) } },
    { 'rates.level': 0.02, rateVolatility: 4 },
    hullWhiteEquityPut(
      flat(0.05),
      { ...RATES_MODEL, sigma: 0.1 },
      { spot: 80, strike: 100, years: 2, sigma: 0.2 },
    ),
  ],
])('the inner scenarios start from %s', async (_, changes, moves, put) => {
  const { periodOf, outgoIn } = await outerOf(changes, [maturity({ termMonths: 36 })]);
  expectMean(outgoIn(periodOf({ equity: -0.2, ...moves }), 4000), Math.exp(-0.03) * put);
});

const STILL = { indices: { equity: index(0) } };
const LIVES = {
  mortality: { makeham: { a: 0.001, b: 0.00005, c: 1.1 } },
  lapse: { rate: 0.08 },
  expenses: { perPolicy: 20, inflation: 0.02 },
};
const ELECTING = {
  products: [{ name: 'unit-linked', tables: { paid_up_rate: { values: { 1: 0.3 } } } }],
  assumptions: LIVES,
  market: STILL,
};
const SAVERS = csv({
  ...SAVER,
  term_months: 60,
  duration_months: 18,
  annual_charge: 0.01,
  sum_assured: 9000,
});

test('the life factors and a mass lapse cost what the same stress does', async () => {
  const moves = {
    mortality: 0.3,
    improvement: 0.02,
    catastrophe: 0.01,
    lapse: -0.4,
    massLapse: 0.25,
    expenses: 0.1,
    inflation: 0.01,
  };
  const event = { probability: 0.1, mean: 0.1 };
  const factors = Object.fromEntries(
    Object.keys(moves).map((name) => [name, /^(cat|mass)/.test(name) ? event : sd(0.01)]),
  );
  const { periodOf, outgoIn } = await outerOf({ ...ELECTING, factors, proxy: { points: 256 } }, SAVERS);
  const { horizon: _, proxy: __, ...spec } = riskSpec({ ...ELECTING, scenarios: { count: 2 } });
  const stressed = await runInMemory(
    { ...spec, kind: 'stress', stresses: [{ name: 'All', ...moves }] },
    { 'book.csv': SAVERS },
  );
  const { loss } = stressed.figures.stresses[0];
  expect(Math.abs(loss)).toBeGreaterThan(10);
  expect(outgoIn(periodOf(moves)).mean - outgoIn(periodOf({})).mean).toBeCloseTo(loss, 8);
});

const INCOME = maturity({
  termMonths: 48,
  durationMonths: 6,
  livingType: 'income',
  livingRule: 'ratchet',
  annuityRate: 0.04,
});

test.each([
  ['premiums and an election', ELECTING, SAVERS],
  ['a ratcheted annuity, priced on the moved curve', { assumptions: LIVES, market: STILL }, [INCOME]],
])(
  'with %s, a move of the curve costs what it does the policy that the interpreter rolls forward',
  async (_, changes, book) => {
    const assumptions = { ...changes.assumptions, expenses: { perPolicy: 20 } };
    const { band, periodOf, outgoIn } = await outerOf({ ...changes, assumptions, factors: RATES }, book);
    const after = (level) => periodOf({ equity: -0.15, 'rates.level': level }, null);
    const months = Array.from({ length: 13 }, (_, month) => month);
    const path = {
      count: 1,
      months: 12,
      deflators: Float64Array.from(months, (month) => Math.exp((-0.03 * month) / 12)),
      levels: [Float64Array.from(months, (month) => 0.85 ** (month / 12))],
    };
    const first = rollForward(band.policies[0], band.projection, path, 0, 12);
    const policies = [first, ...first.others].map(({ policy, inForce }) => ({ ...policy, count: inForce }));
    function rolledValue(rate) {
      const market = createMarket({ curve: zeroCurve({ terms: [1], rates: [rate] }), indices: ['equity'] });
      const tile = {
        policies,
        scenarios: (_, __, months) => forwardScenario(market, months),
        firstScenario: 0,
        scenarioCount: 1,
      };
      return totalByScenario(valueTile(tile, { ...band.projection, market }).byScenario, outgoOf)[0];
    }
    const expected = Math.exp(-0.03) * (rolledValue(0.01) - rolledValue(0.03));
    expect(Math.abs(expected)).toBeGreaterThan(1);
    expect(outgoIn(after(-0.02)).mean - outgoIn(after(0)).mean).toBeCloseTo(expected, 8);
  },
);

test('a foreign bond index moves with its currency and its duration', async () => {
  const changes = {
    market: { indices: { bonds: { model: { type: 'bond', years: 5 } } } },
    exposures: { bonds: { currency: 'USD' } },
    factors: { ...RATES, 'currency.USD': sd(0.1) },
  };
  const { periodOf, outgoIn } = await outerOf(changes, [maturity({ termMonths: 12 })]);
  const account = 100 * Math.exp(0.03 - 5 * 0.02) * 0.8;
  expect(outgoIn(periodOf({ 'rates.level': 0.02, 'currency.USD': -0.2 })).mean).toBeCloseTo(
    Math.exp(-0.03) * (100 - account),
    9,
  );
});
