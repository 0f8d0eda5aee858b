import { describe, expect, test } from '@jest/globals';
import { price, priceOptions } from './index.js';

const MERTON = { type: 'merton', sigma: 0.15, lambda: 0.5, jumpMean: -0.1, jumpSd: 0.15 };
const HESTON = { type: 'heston', v0: 0.04, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.7 };
const ASSUMPTIONS = {
  mortality: { makeham: { a: 0.01, b: 5e-5, c: 1.1 } },
  lapse: { rate: 0.04 },
  expenses: { perPolicy: 2, inflation: 0.03 },
};
const ROW = {
  sex: 'F',
  age: 68.25,
  term_months: 67,
  duration_months: 29,
  count: 3,
  account_value: 100.125,
  base_fee: 0.015,
  rider_fee: 0.006,
};
const request = (terms, more = {}) => ({
  model: MERTON,
  market: { rate: 0.02, dividendYield: 0.004 },
  policy: { ...ROW, ...terms },
  assumptions: ASSUMPTIONS,
  ...more,
});
const living = (living_type, living_rule = 'level') => ({
  living_type,
  living_rule,
  living_base: 105,
  living_rollup: living_rule.startsWith('rollup') ? 0.03 : 0,
});
const faultsOf = (document) =>
  price(document).then(
    () => [],
    (error) => error.faults,
  );

describe.each([
  ['put-strip', 'a capped roll-up at maturity', { ...living('maturity', 'rollup'), rollup_cap: 113 }],
  [
    'put-strip',
    'death and surrender',
    { death_base: 110, death_rule: 'rollup', death_rollup: 0.05, surrender_floor: 102 },
  ],
  ['put-strip', 'income', { ...living('income', 'rollup'), annuity_rate: 0.04 }],
  ['put-strip', 'an empty account', { ...living('maturity'), account_value: 0 }],
  [
    'accumulation-recursion',
    'rollovers',
    { ...living('accumulation', 'rollup'), accumulation_months: '7 30', death_rule: 'living' },
  ],
  [
    'accumulation-recursion',
    'rollovers from no base',
    { ...living('accumulation'), living_base: 0, accumulation_months: [12] },
  ],
  ['reset-recursion', 'a reset', { ...living('maturity', 'reset'), step_years: 3, death_rule: 'living' }],
  ['reset-recursion', 'a reset at maturity', { ...living('maturity', 'reset'), death_rule: 'living' }],
  [
    'ratchet-recursion',
    'a ratchet beside a roll-up',
    { ...living('maturity', 'rollup'), death_base: 90, death_rule: 'ratchet' },
  ],
  [
    'ratchet-recursion',
    'a roll-up that ratchets',
    { ...living('maturity', 'rollup-ratchet'), step_years: 2, death_rule: 'living' },
  ],
])('%s, for %s,', (method, _name, terms) => {
  test.each([-0.02, 0.08])('gives what the kernel does on a certain path at %f', async (rate) => {
    const certain = { model: { type: 'black-scholes', sigma: 0 }, market: { rate, dividendYield: 0.004 } };
    const [formula, kernel] = await price([
      request(terms, certain),
      request(terms, { ...certain, method: 'simulation', scenarios: { count: 2 } }),
    ]);
    expect([formula.method, kernel.method]).toEqual([method, 'simulation']);
    for (const name in kernel.totals)
      expect([name, formula[name]]).toEqual([name, expect.closeTo(kernel[name], 7)]);
  });

  test('gives what the kernel does under jumps', async () => {
    const [formula, kernel] = await price([
      request(terms),
      request(terms, { method: 'simulation', scenarios: { count: 8000 } }),
    ]);
    expect(Math.abs(formula.guaranteeValue - kernel.guaranteeValue)).toBeLessThan(
      4 * kernel.standardError + 1e-9,
    );
  });
});

test.each([
  [/withdrawals/, request({ ...living('withdrawal'), withdrawal_rate: 0.1, withdrawal_balance: 100 })],
  [
    /dynamic/,
    request(living('maturity'), {
      assumptions: {
        mortality: 'none',
        lapse: { rate: 0.05, dynamic: { slope: 1, trigger: 1, min: 0.5, max: 1 } },
      },
    }),
  ],
  [/second base/, request({ ...living('accumulation'), accumulation_months: '12', death_base: 100 })],
  [/capped/, request({ ...living('maturity', 'rollup-ratchet'), rollup_cap: 120 })],
  [/income base steps/, request(living('income', 'ratchet'))],
  [/heston/, request(living('maturity', 'ratchet'), { model: HESTON })],
])('a policy with no formula (%s) is simulated, or refused if told not to be', async (why, asked) => {
  expect(await price({ ...asked, scenarios: { count: 16 } })).toMatchObject({
    method: 'simulation',
    scenarios: 16,
  });
  await expect(price({ ...asked, method: 'formula' })).rejects.toThrow(why);
  await expect(price({ ...asked, conventions: { deathBenefit: 'year-end' } })).rejects.toThrow(why);
});

test.each([
  { ...MERTON, measure: { esscher: { drift: 0.15 } } },
  { type: 'regime-switching', sigma: [0.1, 0.3], leaveRate: [1, 1], rate: [0.08, 0] },
])('a simulation takes the measure and rates of the formula under $type, with dividends', async (model) => {
  const asked = request(
    { ...living('maturity'), living_base: 70 },
    { model, market: { rate: 0.02, dividendYield: 0.08 } },
  );
  const [formula, kernel] = await price([asked, { ...asked, method: 'simulation' }]);
  expect(Math.abs(formula.guaranteeValue - kernel.guaranteeValue)).toBeLessThan(4 * kernel.standardError);
});

test("lifelib's maturity guarantees", async () => {
  const results = await price(
    [500_000, 450_000, 400_000, 300_000].map((account_value) => ({
      model: { type: 'black-scholes', sigma: 0.03 },
      market: { rate: 0.02 },
      policy: {
        sex: 'M',
        age: 20,
        term_months: 120,
        count: 100,
        account_value,
        living_type: 'maturity',
        living_base: 500_000,
      },
      assumptions: { mortality: 'none' },
    })),
  );
  expect(results.map(({ claims }) => claims)).toEqual(
    [27_116.49, 340_559.42, 2_044_594.25, 10_936_999.9].map((value) => expect.closeTo(value, 2)),
  );
});

test('a simulated fair fee is within its standard error of the formula, and that error is its spread over seeds', async () => {
  const asked = request({ living_type: 'maturity', living_base: 85, term_months: 24 }, { solve: 'riderFee' });
  const exact = await price(asked);
  expect([exact.guaranteeValue, exact.riderFeeStandardError]).toEqual([expect.closeTo(0, 9), 0]);
  const runs = await price(
    Array.from({ length: 40 }, (_, seed) => ({
      ...asked,
      method: 'simulation',
      scenarios: { count: 500, seed },
    })),
  );
  const scores = runs.map(
    ({ riderFee, riderFeeStandardError }) => (riderFee - exact.riderFee) / riderFeeStandardError,
  );
  const rootMeanSquare = Math.sqrt(scores.reduce((sum, score) => sum + score * score, 0) / 40);
  // Three standard deviations of a root mean square of 40 standard normals.
  expect(Math.abs(rootMeanSquare - 1)).toBeLessThan(3 / Math.sqrt(80));
  for (const { guaranteeValue } of runs) expect(guaranteeValue).toBeCloseTo(0, 8);
});

test('dates and inline death rates mean what months and a law do', async () => {
  const plain = request(
    { death_base: 120, age: 60, term_months: 24, duration_months: 0 },
    { assumptions: { mortality: { makeham: { a: -Math.log(0.98), b: 0, c: 1 } } } },
  );
  const dated = request(
    {
      death_base: 120,
      age: null,
      term_months: null,
      duration_months: 0,
      birth_date: '1966-09-30',
      maturity_date: '2028-09-30',
    },
    { assumptions: { mortality: { firstAge: 60, rates: [0.01, 0.01], multiplier: 2 } } },
  );
  expect((await price({ ...dated, valuationDate: '2026-09-30' })).claims).toBeCloseTo(
    (await price(plain)).claims,
    12,
  );
  expect(await faultsOf(dated)).toMatchObject([{ path: 'valuationDate' }]);
});

const OPTION = {
  model: MERTON,
  market: { rate: 0.05 },
  option: { type: 'put', spot: 100, strike: 98, years: 0.5 },
};

test('a chain gives a row for each strike, with no volatility for a price at its bound', async () => {
  const { strike, ...option } = OPTION.option;
  const { options } = await price({ ...OPTION, option: { ...option, strikes: [1e-3, strike] } });
  expect(options[0]).toMatchObject({ strike: 1e-3, price: 0, impliedVolatility: null });
  const lognormal = { type: 'black-scholes', sigma: options[1].impliedVolatility };
  expect(priceOptions(lognormal, OPTION.market, { ...option, strikes: [strike] })[0]).toBeCloseTo(
    options[1].price,
    10,
  );
});

test('first passage gives its distribution', async () => {
  expect(await price({ firstPassage: { distance: 2, moves: 4 } })).toMatchObject({
    probabilities: [0, 0, 0.5, 0, 0.25],
    later: 0.25,
    mean: 4,
  });
});

test.each([
  ['model.sigma', /at least 0/, { ...OPTION, model: { ...MERTON, sigma: -1 } }],
  [
    'model.measure.esscher.drift',
    /too far/,
    { ...OPTION, model: { type: 'cgmy', C: 0.01, G: 2, M: 3, Y: 0.8, measure: { esscher: { drift: 0.9 } } } },
  ],
  [
    'model.compensation',
    /pathwise/,
    request(living('maturity', 'ratchet'), {
      model: {
        type: 'vg-cir',
        sigma: 0.2,
        nu: 0.2,
        theta: 0,
        kappa: 1,
        eta: 1,
        lambda: 1,
        y0: 1,
        compensation: 'mean',
      },
    }),
  ],
  ['market.rate', /below 1/, { ...OPTION, market: { rate: 5 } }],
  ['option.strike', /required/, { ...OPTION, option: { type: 'put', spot: 1, years: 1 } }],
  [
    '[1].optoin',
    /did you mean "option"/,
    [OPTION, { model: MERTON, market: OPTION.market, optoin: OPTION.option }],
  ],
  ['policy.livng_base', /did you mean "living_base"/, request({ livng_base: 1 })],
  ['policy.term_months', /matured/, request({ term_months: 0 })],
  ['policy.sex', /^"a.",."b" is not known/, request({ sex: 'a","b' })],
  ['policy.age', /70/, request({}, { assumptions: { mortality: { firstAge: 70, rates: [1] } } })],
  [
    'assumptions.mortality',
    /cannot name a file/,
    request({}, { assumptions: { mortality: 'package.json' } }),
  ],
])('a bad %s is refused by name', async (path, cause, document) => {
  expect(await faultsOf(document)).toEqual([{ path, cause: expect.stringMatching(cause) }]);
});
