import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { normalCdf } from '#numerics';
import { createAssumptions } from '#policy';
import { blackScholes as formula, PolicyFormula, Pricer } from '#pricing';
import { hedge, position, put } from '../testing/hedging.js';
import { blackScholes, policy } from '../testing/memory.js';

const DELTA = { delta: { type: 'delta' } };
const MARKET = { rate: 0.03 };
const MERTON = { type: 'merton', sigma: 0.2, lambda: 1, jumpMean: -0.1, jumpSd: 0.05 };
const ASSUMPTIONS = { mortality: { makeham: { a: 0.01, b: 0.0001, c: 1.1 } }, lapse: { rate: 0.05 } };
const european = (type, strike, years) => formula(0.2, MARKET, { type, spot: 100, strike, years });
const near = (ours, theirs, within) => expect(Math.abs(ours - theirs)).toBeLessThan(within);

test('the initial cost and delta of any guarantee are those of its formula', async () => {
  const rule = fc.constantFrom('level', 'rollup', 'ratchet', 'reset', 'rollup-ratchet');
  const base = fc.integer({ min: 60, max: 140 });
  const terms = fc.oneof(
    fc.record({
      livingType: fc.constant('maturity'),
      livingBase: base,
      livingRule: rule,
      deathBase: base,
      deathRule: rule,
      surrenderFloor: fc.constantFrom(0, 90),
    }),
    fc.record({
      livingType: fc.constant('accumulation'),
      livingBase: base,
      deathRule: fc.constant('living'),
      accumulationMonths: fc.constant([7, 20]),
    }),
  );
  const model = fc.constantFrom(
    blackScholes(0.2).model,
    { ...MERTON, measure: { esscher: { drift: 0.15 } } },
    { type: 'variance-gamma', sigma: 0.2, nu: 0.2, theta: -0.14 },
    { type: 'kou', sigma: 0.16, lambda: 1, pUp: 0.3, etaUp: 50, etaDown: 25 },
  );
  await fc.assert(
    fc.asyncProperty(terms, model, fc.nat(11), async (terms, model, durationMonths) => {
      const row = policy({
        ...terms,
        durationMonths,
        termMonths: 30,
        baseFee: 0.01,
        riderFee: 0.005,
        livingRollup: 0.04,
        deathRollup: 0.03,
      });
      const claims = (value) =>
        new PolicyFormula(
          new Pricer(model, MARKET),
          { ...row, holdings: [{ fund: null, value }] },
          createAssumptions(ASSUMPTIONS),
        ).presentValues().claims;
      const { delta } = await hedge([row], DELTA, { index: { model }, assumptions: ASSUMPTIONS });
      // A ten-thousandth of the account.
      near(delta.initialCost, claims(100), 0.01);
      near(position(delta, 'underlying').units, claims(100.5) - claims(99.5), 0.002);
    }),
    { seed: 1, numRuns: 12 },
  );
});

test('a grid gathers no error over thirty ratchets that each fall on one of its points', async () => {
  const row = put({ termMonths: 360, livingRule: 'ratchet' });
  const exact = new PolicyFormula(
    new Pricer(blackScholes(0.2).model, MARKET),
    row,
    createAssumptions({ mortality: 'none' }),
  ).presentValues();
  near((await hedge([row], DELTA)).delta.initialCost, exact.claims, 0.003);
});

test('a book holds the sum of what its policies would', async () => {
  const ratchet = { livingRule: 'ratchet', termMonths: 36 };
  const book = [
    put({ id: 'A', ...ratchet }),
    put({ id: 'B', ...ratchet, ageMonths: 900, count: 2.5 }),
    put({ id: 'C', ...ratchet, livingBase: 120 }),
    put({ id: 'D', termMonths: 17, deathBase: 130 }),
    put({ id: 'E', termMonths: 36, holdings: [{ fund: null, value: 0 }] }),
    policy({ id: 'F', termMonths: 36, riderFee: 0.01 }),
  ];
  const strategies = { ...DELTA, minimising: { type: 'local-risk-minimisation' } };
  const run = (policies) =>
    hedge(policies, strategies, {
      assumptions: ASSUMPTIONS,
      index: { ...blackScholes(0.2), expectedReturn: 0.08 },
    });
  const whole = await run(book);
  const parts = [];
  for (const row of book) parts.push(await run([row]));
  for (const name of Object.keys(strategies))
    for (const figure of [({ initialCost }) => initialCost, ({ mean }) => mean])
      near(
        figure(whole[name]),
        parts.reduce((sum, part) => sum + figure(part[name]), 0),
        1e-4,
      );
});

describe('the variance-optimal ratio', () => {
  const OPTIMAL = {
    neutral: { type: 'variance-optimal' },
    real: { type: 'variance-optimal', measure: 'real-world' },
  };
  const market = { curve: { flatRate: 0.05 } };

  test.each([
    [80, -0.868066],
    [100, -0.381808],
    [120, -0.085953],
  ])('at %d is that of Table 1 of the GMAB paper', async (value, ratio) => {
    const row = put({ termMonths: 6, livingBase: 98, holdings: [{ fund: null, value }] });
    const { neutral } = await hedge([row], OPTIMAL, {
      index: { model: MERTON },
      market,
      hedging: { indexLevel: value },
    });
    near(position(neutral, 'underlying').units, ratio, 1e-4);
  });

  test("in the real world is the pricer's", async () => {
    const model = { ...MERTON, measure: { riskAversion: -3 } };
    const greeks = new Pricer(model, { rate: 0.05 }).greeks({
      type: 'put',
      spot: 100,
      strikes: [100],
      years: 1,
    });
    const { neutral, real } = await hedge([put()], OPTIMAL, { index: { model }, market });
    near(position(real, 'underlying').units, greeks.realWorldHedgeRatio[0], 1e-4);
    near(position(neutral, 'underlying').units, greeks.hedgeRatio[0], 1e-4);
    expect(greeks.realWorldHedgeRatio[0] - greeks.hedgeRatio[0]).toBeGreaterThan(0.005);
  });
});

test('delta-gamma solves its two equations', async () => {
  const [long, short] = [european('put', 100, 5), european('call', 105, 0.5)];
  const { both } = await hedge([put({ termMonths: 60 })], {
    both: { type: 'delta-gamma', option: { type: 'call', strike: 1.05 } },
  });
  const units = long.gamma / short.gamma;
  expect(position(both, 'call')).toEqual({
    instrument: 'call',
    strike: 105,
    years: 0.5,
    units: expect.closeTo(units, 4),
    value: expect.closeTo(units * short.price, 3),
  });
  near(position(both, 'underlying').units, long.delta - units * short.delta, 1e-4);
  near(
    both.positions.reduce((sum, { value }) => sum + value, 0),
    long.price,
    1e-3,
  );
});

describe('regression on the index', () => {
  /** Of a put at 100 on a lognormal index that grows at `mu`: its slope on the index, and the cost of the fitted line. */
  function fitted(mu, years) {
    const [forward, deviation] = [100 * Math.exp(mu * years), 0.2 * Math.sqrt(years)];
    const below = (power) =>
      forward ** power *
      Math.exp((power * (power - 1) * deviation ** 2) / 2) *
      normalCdf(Math.log(100 / forward) / deviation + (0.5 - power) * deviation);
    const mean = 100 * below(0) - below(1);
    const slope = (100 * below(1) - below(2) - mean * forward) / (forward ** 2 * Math.expm1(deviation ** 2));
    return { slope, cost: Math.exp(-0.03 * years) * (mean - slope * forward) + 100 * slope };
  }
  const index = { ...blackScholes(0.2), expectedReturn: 0.1 };

  test.each([
    [{ type: 'static' }, 0.03, 5],
    [{ type: 'static', measure: 'real-world' }, 0.1, 5],
    [{ type: 'local-risk-minimisation', rebalancesPerYear: 1 }, 0.1, 1],
  ])('%j has the closed form', async (ours, mu, years) => {
    const run = await hedge([put({ termMonths: 12 * years })], { ours }, { index });
    near(position(run.ours, 'underlying').units, fitted(mu, years).slope, 1e-4);
    near(run.ours.initialCost, fitted(mu, years).cost, 0.003);
  });

  test('allows for claims between rebalancing dates', async () => {
    const yearly = { type: 'local-risk-minimisation', rebalancesPerYear: 1 };
    const { ours } = await hedge([put({ termMonths: 6 }), policy({ id: 'B' })], { ours: yearly }, { index });
    // Cov(X, S_1) = Cov(X, S_½)·e^(μ/2), and X earns interest until then.
    const slope = (fitted(0.1, 0.5).slope * Math.exp((0.03 - 0.1) / 2) * Math.expm1(0.02)) / Math.expm1(0.04);
    near(position(ours, 'underlying').units, slope, 1e-4);
  });
});

test.each([
  { type: 'static', putStrikes: [0.9, 1.1] },
  { type: 'semi-static' },
  {
    type: 'local-risk-minimisation',
    rebalancesPerYear: 1,
    instruments: [{ type: 'underlying' }, { type: 'put', strike: 1.1 }, { type: 'call', strike: 1.1 }],
  },
])('a put that $type can buy is hedged exactly', async (ours) => {
  const run = await hedge(
    [put({ livingBase: 110 })],
    { ours },
    { paths: 200, index: { ...blackScholes(0.2), expectedReturn: 0.1 } },
  );
  const { price } = european('put', 110, 1);
  for (const figure of [run.ours.initialCost, run.ours.min, run.ours.max]) near(figure, price, 1e-4);
});

test("under Black-Scholes Carr and Wu's weights are Gauss-Hermite's", async () => {
  const { ours } = await hedge([put({ termMonths: 60 })], { ours: { type: 'semi-static', strikes: 3 } });
  const strike = (node) => 100 * Math.exp(node * 0.2 * Math.sqrt(8) - (0.03 + 0.02) * 4);
  expect(ours.positions).toMatchObject(
    [
      [-1, 1 / 6],
      [0, 2 / 3],
      [1, 1 / 6],
    ].map(([side, weight]) => ({
      strike: expect.closeTo(strike(side * Math.sqrt(1.5)), 6),
      years: 1,
      units: expect.closeTo(weight, 9),
    })),
  );
});

test('under Merton many strikes cost what the long put does', async () => {
  const { ours } = await hedge(
    [put({ termMonths: 24 })],
    { ours: { type: 'semi-static', strikes: 21 } },
    { index: { model: MERTON } },
  );
  near(
    ours.initialCost,
    new Pricer(MERTON, MARKET).prices({ type: 'put', spot: 100, strikes: [100], years: 2 })[0],
    0.002,
  );
});

test("a strategy's own model sets its hedge", async () => {
  const { ours } = await hedge(
    [put()],
    { ours: { type: 'delta', model: blackScholes(0.2).model } },
    { index: { model: MERTON } },
  );
  near(ours.initialCost, european('put', 100, 1).price, 0.003);
});
