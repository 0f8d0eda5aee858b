import { describe, expect, test } from '@jest/globals';
import { hedge, hedgingSpec, position, put, standardError } from '../testing/hedging.js';
import { blackScholes, policy, resolveInMemory, runInMemory, specOf } from '../testing/memory.js';

const NONE = { none: { type: 'none' } };
const DYNAMIC = {
  delta: { type: 'delta', rebalancesPerYear: 8 },
  band: { type: 'delta-band' },
  gamma: { type: 'delta-gamma', rebalancesPerYear: 4 },
  optimal: { type: 'variance-optimal' },
  minimising: {
    type: 'local-risk-minimisation',
    instruments: [{ type: 'underlying' }, { type: 'put', strike: 0.9, years: 0.5 }],
  },
};
const EVERY = {
  ...NONE,
  ...DYNAMIC,
  static: { type: 'static', putStrikes: [1] },
  semi: { type: 'semi-static', optionMonths: 6 },
};
const MERTON = { type: 'merton', sigma: 0.15, lambda: 0.5, jumpMean: -0.2, jumpSd: 0.1 };
const assumptions = { mortality: { makeham: { a: 0.05, b: 0.0001, c: 1.1 } }, lapse: { rate: 0.05 } };
const fees = { baseFee: 0.01, riderFee: 0.005 };
const PLAIN = [
  put({ ...fees, termMonths: 26, count: 3, deathBase: 110 }),
  policy({ id: 'B', termMonths: 18, deathBase: 120, surrenderFloor: 95 }),
];
const MIXED = [
  ...PLAIN,
  put({
    id: 'C',
    ...fees,
    termMonths: 30,
    durationMonths: 5,
    livingRule: 'rollup-ratchet',
    livingRollup: 0.05,
    deathRule: 'reset',
    deathBase: 90,
  }),
  put({
    id: 'D',
    ...fees,
    termMonths: 30,
    livingType: 'accumulation',
    livingBase: 115,
    accumulationMonths: [9],
    deathRule: 'living',
  }),
  put({
    id: 'E',
    termMonths: 30,
    livingRule: 'ratchet',
    livingBase: 0,
    holdings: [{ fund: 'equity', value: 50, fee: 0.02 }],
  }),
];
const CURVE = {
  'curve.csv': {
    curves: [{ name: 'zero', terms: [1, 2, 5], rates: [-0.01, 0.02, 0.05], compounding: 'continuous' }],
  },
};
const market = { curve: { file: 'curve.csv' } };

describe('against a valuation', () => {
  const value = async (book, index, count) =>
    (
      await runInMemory(
        specOf({
          market: { ...market, indices: { equity: index } },
          assumptions,
          scenarios: { count, sampling: 'sobol' },
        }),
        { 'book.csv': book, ...CURVE },
      )
    ).figures;

  test("with no volatility, claims and fees are the projection's", async () => {
    const { totals } = await value(MIXED, blackScholes(0), 16);
    const { none } = await hedge(MIXED, NONE, { index: blackScholes(0), market, assumptions }, CURVE);
    expect(none.split).toMatchObject({
      claims: expect.closeTo(totals.claims, 8),
      fees: expect.closeTo(totals.riderFees, 8),
    });
    expect(none.riskReduction).toBeNull();
  });

  test.each([
    ['plain guarantees', PLAIN, EVERY],
    ['stepping bases', MIXED, { ...NONE, ...DYNAMIC }],
  ])(
    'with no risk premium, every hedge of %s loses the guarantee value on average, with less risk',
    async (_, book, strategies) => {
      const { totals } = await value(book, { model: MERTON }, 16384);
      const { figures } = await hedge(
        book,
        strategies,
        { index: { model: MERTON }, market, assumptions, paths: 3000 },
        CURVE,
      );
      for (const ours of figures.strategies) {
        expect(Math.abs(ours.mean - totals.guaranteeValue)).toBeLessThan(
          4 * Math.hypot(standardError(ours), totals.standardError),
        );
        if (ours.type !== 'none')
          expect(ours.riskReduction).toBeGreaterThan(ours.type === 'semi-static' ? 0.05 : 0.4);
      }
    },
  );
});

describe('a full study', () => {
  const process = { reversion: 1, level: 0.2, volatility: 0.4 };
  const strategies = {
    ...EVERY,
    minimising: { type: 'local-risk-minimisation', rebalancesPerYear: 2, instruments: 'two-options' },
  };
  const run = (changes = {}, hedging = {}) =>
    hedge(PLAIN, strategies, {
      index: { model: MERTON, expectedReturn: 0.08 },
      assumptions,
      scenarios: { count: 50, sampling: 'antithetic' },
      hedging: {
        transactionCost: { underlying: 0.002, options: 0.02 },
        deaths: 'random',
        ledger: 12,
        world: { volatility: process, impliedVolatility: { ...process, start: 0.3 } },
        ...hedging,
      },
      ...changes,
    });

  test('gives the same bits whatever the shards, and whatever the thread computed before', async () => {
    const whole = await run();
    await hedge([put()], NONE);
    const cut = await run({ shards: { scenarios: 7 } });
    expect([whole.shards.length, cut.shards.length]).toEqual([1, 8]);
    expect([cut.figures, cut.scenarios]).toEqual([whole.figures, whole.scenarios]);
  });

  test.each(['discounted', 'at-maturity'])(
    'the split, the histogram and the ledger account for the %s loss',
    async (loss) => {
      const { figures, scenarios } = await run({}, { loss });
      for (const {
        name,
        mean,
        max,
        initialCost,
        split,
        histogram,
        ledger,
        positions,
      } of figures.strategies) {
        const losses = scenarios.map((row) => row[name]);
        expect(max).toBe(Math.max(...losses));
        expect(mean).toBeCloseTo(
          loss === 'discounted'
            ? split.claims + split.hedgeLoss + split.costs - split.fees
            : split.hedgingError + split.costs,
          9,
        );
        const { edges, counts } = histogram;
        expect(counts).toEqual(
          counts.map(
            (_, i) =>
              losses.filter((x) => x >= edges[i] && (x < edges[i + 1] || i + 1 === counts.length)).length,
          ),
        );
        const discounted = ledger.reduce(
          (sum, row) => sum + Math.exp(-0.03 * row.years) * (row.claims + row.costs - row.gain - row.fees),
          0,
        );
        expect(losses[11]).toBeCloseTo(loss === 'discounted' ? discounted : -ledger.at(-1).cash, 9);
        const [today] = ledger;
        expect(today.units * today.index + today.options + today.cash + today.costs).toBeCloseTo(
          initialCost,
          9,
        );
        expect(positions.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(initialCost, 9);
        expect(ledger.at(-1)).toMatchObject({ years: 26 / 12, units: 0, options: 0 });
      }
    },
  );
});

test('each instrument bears its own cost, and an option that expires bears none', async () => {
  const strategies = { index: { type: 'delta', rebalancesPerYear: 1 }, option: { type: 'semi-static' } };
  const { index, option } = await hedge([put()], strategies, {
    hedging: { ledger: 1, transactionCost: { underlying: 0.01, options: 0.05 } },
  });
  const [start, end] = index.ledger;
  const traded = -start.units * (start.index + Math.exp(-0.03) * end.index);
  expect([index.turnover, index.split.costs, option.split.costs]).toEqual(
    [traded, 0.01 * traded, 0.05 * option.initialCost].map((x) => expect.closeTo(x, 10)),
  );
});

test('a band trades when the error since its last trade passes its share of the discounted strike', async () => {
  const { ours } = await hedge(
    [put({ termMonths: 120 })],
    { ours: { type: 'delta-band', band: 0.004 } },
    { hedging: { ledger: 1 } },
  );
  let last = ours.ledger[0];
  for (const row of ours.ledger.slice(1, -1)) {
    const error =
      row.value -
      last.units * row.index -
      (last.value - last.units * last.index) * Math.exp(0.03 * (row.years - last.years));
    expect(row.units !== last.units).toBe(Math.abs(error) > 0.4 * Math.exp(-0.03 * (10 - row.years)));
    if (row.units !== last.units) last = row;
  }
  expect(ours.rebalances).toBeGreaterThan(3);
  expect(ours.rebalances).toBeLessThan(60);
});

describe('the world', () => {
  const still = { index: blackScholes(0), market: { curve: { flatRate: 0 } } };
  const dying = (hedging, paths = 1) =>
    hedge([policy({ count: 40, deathBase: 110 })], NONE, {
      ...still,
      paths,
      assumptions: { mortality: { makeham: { a: -Math.log(0.9), b: 0, c: 1.1 } } },
      hedging,
    });

  test('a crash comes in its month, unforeseen', async () => {
    const { ours } = await hedge(
      [put()],
      { ours: { type: 'delta' } },
      {
        ...still,
        index: blackScholes(0.2),
        hedging: { ledger: 1, world: { model: blackScholes(0).model, crash: { size: -0.3, month: 3 } } },
      },
    );
    expect(ours.ledger.slice(1, 5).map(({ index }) => index)).toEqual(
      [100, 100, 70, 70].map((x) => expect.closeTo(x, 9)),
    );
    expect(ours.split.claims).toBeCloseTo(30, 9);
    expect(position(ours, 'underlying').units).toBeCloseTo(-0.4602, 3);
  });

  test('heavier mortality scales the yearly rate', async () => {
    expect((await dying({ world: { mortality: 0.2 } })).none.mean).toBeCloseTo(40 * 0.12 * 10, 9);
  });

  test('random deaths are binomial', async () => {
    const { none } = await dying({ deaths: 'random', world: { mortality: 0.2 } }, 4000);
    expect(Math.abs(none.mean - 48)).toBeLessThan(4 * standardError(none));
    expect(Math.abs(none.sd - 10 * Math.sqrt(40 * 0.12 * 0.88))).toBeLessThan(
      none.confidence.sd[1] - none.confidence.sd[0],
    );
  });

  test('a hedge is closed when its only life dies', async () => {
    const { ours } = await hedge(
      [put({ deathBase: 1000, termMonths: 24 })],
      { ours: { type: 'delta' } },
      { assumptions, hedging: { deaths: 'random', ledger: 1, world: { mortality: 100 } } },
    );
    expect(ours.ledger.map(({ units }) => units !== 0)).toEqual([true, ...Array(24).fill(false)]);
    expect(ours.ledger[1].claims).toBeCloseTo(1000 - ours.ledger[1].index, 9);
  });

  test('a moving volatility leaves the expected return as it was', async () => {
    const world = { volatility: { reversion: 2, level: 0.4, volatility: 0.5, correlation: -0.7 } };
    const { none } = await hedge([put({ livingBase: 1e4 })], NONE, {
      index: { model: MERTON, expectedReturn: 0.1 },
      paths: 8000,
      hedging: { loss: 'at-maturity', world },
    });
    expect(Math.abs(1e4 - none.mean - 100 * Math.exp(0.1))).toBeLessThan(4 * standardError(none));
  });

  test('a model with a hidden state moves the index, and is hedged by Black-Scholes with a warning', async () => {
    const model = { type: 'heston', v0: 0.04, kappa: 2, theta: 0.04, xi: 0.3, rho: -0.7 };
    const { ours, warnings } = await hedge(
      [put()],
      { ours: { type: 'delta' } },
      { index: { model }, paths: 200 },
    );
    expect(ours.riskReduction).toBeGreaterThan(0.6);
    expect(warnings.join('\n')).toMatch(
      /priced by Black-Scholes at its volatility of 0\.20.*\n.*no expectedReturn.*\n.*Fewer than 10 paths/,
    );
  });
});

test.each([
  [
    { livingType: 'withdrawal', withdrawalRate: 0.05, withdrawalBalance: 100 },
    NONE,
    {},
    'book.csv, row 2: policy A cannot be hedged, because it has withdrawals',
  ],
  [{ livingType: 'income' }, NONE, {}, 'it has an income guarantee'],
  [
    {},
    NONE,
    {
      assumptions: {
        ...assumptions,
        lapse: { rate: 0.1, dynamic: { slope: 1, trigger: 1, min: 0.5, max: 1 } },
      },
    },
    'its lapses are dynamic',
  ],
  [
    {},
    NONE,
    { market: { indices: { a: blackScholes(0.1), b: blackScholes(0.2) } }, hedging: { index: 'b' } },
    'not wholly in the hedged index',
  ],
  [
    { livingRule: 'ratchet' },
    { s: { type: 'static' } },
    {},
    'strategy "s" cannot hedge policy A, because its living base steps',
  ],
  [
    { livingRule: 'ratchet', durationMonths: 5 },
    { s: { type: 'local-risk-minimisation', rebalancesPerYear: 4 } },
    {},
    'steps in month 7, between two rebalancing dates',
  ],
  [{ count: 1.5 }, NONE, { hedging: { deaths: 'random' } }, 'row 2, column count: must be whole'],
  [{}, NONE, { hedging: { index: 'equty' } }, 'did you mean "equity"'],
  [{}, NONE, { hedging: { ledger: 2 } }, 'hedging.ledger: there are only 1 paths'],
  [
    {},
    NONE,
    { hedging: { world: { crash: { size: -0.3, month: 25 } } } },
    'is after the last policy matures',
  ],
  [
    {},
    NONE,
    {
      index: blackScholes(0),
      hedging: { world: { volatility: { reversion: 1, level: 0.2, volatility: 0.1 } } },
    },
    'hedging.world.volatility: needs a model with one sigma',
  ],
  [{}, NONE, { index: { model: { type: 'cash' } } }, 'has no risk to hedge'],
  [{}, NONE, { scenarios: { sampling: 'sobol' } }, 'scenarios.sampling: must be'],
  [
    {},
    NONE,
    {
      hedging: {
        strategies: [
          { name: 'a', type: 'none' },
          { name: 'a', type: 'delta' },
        ],
      },
    },
    '"a" appears twice',
  ],
  [
    {},
    { s: { type: 'delta-gamma', rebalancesPerYear: 1, option: { years: 0.5 } } },
    {},
    'expires before the next rebalancing',
  ],
  [
    {},
    { s: { type: 'delta', model: { type: 'single-jump', sigma: 0.1, jump: -0.2, horizon: 5 } } },
    {},
    'strategies[0].model: needs independent, identical returns',
  ],
  [
    {},
    { a: { type: 'delta', rebalancesPerYear: 365 }, b: { type: 'delta', rebalancesPerYear: 52 } },
    {},
    'need 56,940 equal steps a year',
  ],
])('refuses before it starts (%#)', async (terms, strategies, changes, message) => {
  await expect(
    resolveInMemory(hedgingSpec(strategies, changes), { 'book.csv': [put({ termMonths: 24, ...terms })] }),
  ).rejects.toThrow(message);
});
