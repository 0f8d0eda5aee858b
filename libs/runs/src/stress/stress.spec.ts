import { describe, expect, test } from '@jest/globals';
import { SYNTHETIC_MARKET, syntheticBook } from '#policy';
import { blackScholes, policy, resolveInMemory, runInMemory, specOf } from '../testing/memory.js';

const book = [...syntheticBook({ count: 300, seed: 'stress' })].map((row, i) => ({
  ...row,
  termMonths: 12 + (row.termMonths % 60),
  surrenderFloor: i % 7 === 0 ? row.holdings[0].value * 3 : 0,
}));
const files = { 'book.csv': book };
const indicesOf = (scale = 1) =>
  Object.fromEntries(
    SYNTHETIC_MARKET.indices.map(({ name, sigma }, i) => [
      name,
      { ...blackScholes(sigma * scale), class: ['equity', 'equity', 'equity', 'bond', 'cash'][i] },
    ]),
  );
const market = { indices: indicesOf(), funds: SYNTHETIC_MARKET.funds };
const dynamic = { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 };
const assumptions = {
  mortality: { makeham: { a: 0.001, b: 0.00005, c: 1.09 } },
  lapse: { rate: 0.06, dynamic },
  expenses: { perPolicy: 80, inflation: 0.02 },
};
const base = { market, assumptions, scenarios: { count: 128, seed: 'a' } };
const value = async (changes, rows = book) =>
  (await runInMemory(specOf({ ...base, ...changes }), { ...files, 'book.csv': rows })).figures.totals;
const stress = (changes, rows = book) =>
  runInMemory(specOf({ ...base, kind: 'stress', ...changes }), { ...files, 'book.csv': rows });
const expectSame = (
  a,
  b,
  keys = ['accountValue', 'claims', 'riderFees', 'baseFees', 'expenses', 'bestEstimate'],
) => {
  for (const key of keys) expect(Math.abs(a[key] - b[key])).toBeLessThan(1e-10 * b.accountValue);
};

test('a shock of zero gives the base’s bits, and the base is the valuation', async () => {
  const zero = { equity: 0, rates: 0, volatility: 0, mortality: 0, lapse: 0, massLapse: 0, expenses: 0 };
  const { figures, policies } = await stress({
    stresses: [
      { name: 'zero', ...zero },
      { name: 'same model', parameters: { bonds: { sigma: 0 } } },
      { name: 'same curve', curve: { flatRate: 0.03 } },
    ],
    grid: { equity: [0] },
  });
  expect(figures.totals).toEqual(await value({}));
  expect(figures.stresses).toHaveLength(4);
  for (const { totals, loss, lossStandardError } of figures.stresses)
    expect([totals, loss, lossStandardError]).toEqual([figures.totals, 0, 0]);
  expect(policies.every((row) => row['loss.zero'] === 0)).toBe(true);
});

test('each shock equals a valuation of the shocked inputs', async () => {
  const { figures, policies } = await stress({
    stresses: [
      { name: 'equity', equity: -0.3 },
      { name: 'market', rates: -0.01, volatility: 0.25 },
      { name: 'behaviour', lapse: -0.5, expenses: 0.1, inflation: 0.01 },
      { name: 'mass', massLapse: 0.4 },
    ],
  });
  const [equity, moved, behaviour, mass] = figures.stresses;
  const inEquity = (fund) =>
    Object.entries(SYNTHETIC_MARKET.funds[fund].weights).reduce(
      (sum, [index, weight]) => sum + (['bonds', 'money'].includes(index) ? 0 : weight),
      0,
    );
  const fallen = book.map((row) => ({
    ...row,
    holdings: row.holdings.map(({ fund, value }) => ({ fund, value: value * (1 - 0.3 * inEquity(fund)) })),
  }));
  expectSame(equity.totals, await value({}, fallen));
  expectSame(
    moved.totals,
    await value({ market: { ...market, curve: { flatRate: 0.02 }, indices: indicesOf(1.25) } }),
  );
  expectSame(
    behaviour.totals,
    await value({
      assumptions: {
        ...assumptions,
        lapse: { rate: 0.03, dynamic },
        expenses: { perPolicy: 88, inflation: 0.03 },
      },
    }),
  );
  const account = (row) => row.holdings.reduce((sum, { value }) => sum + value, 0);
  const strain = book.map((row, i) =>
    account(row) > 0 ? Math.max(account(row), row.surrenderFloor) - policies[i].bestEstimate : 0,
  );
  expect(mass.loss / (0.4 * strain.reduce((a, b) => a + b))).toBeCloseTo(1, 10);
  for (const { name, loss } of figures.stresses)
    expect(policies.reduce((sum, row) => sum + row[`loss.${name}`], 0) / loss).toBeCloseTo(1, 9);
  expect(behaviour.difference.standardError).toBeLessThan(figures.totals.standardError / 3);
});

test('a grid holds every combination, and no figure depends on shards or batches', async () => {
  const grid = { equity: [-0.4, -0.2, 0.1], rates: [-0.01, 0.01], lapse: [-0.5, 0.5], massLapse: [0, 0.1] };
  const stresses = ['nteukam', { name: 'alone', equity: -0.2, rates: 0.01, lapse: 0.5, massLapse: 0.1 }];
  const whole = await stress({ grid, stresses, shards: { policies: 512, scenarios: 128 } });
  const cut = await stress({ grid, stresses, shards: { policies: 256, scenarios: 64 } });
  expect([cut.figures, cut.policies]).toEqual([whole.figures, whole.policies]);
  const named = (name) => whole.figures.stresses.find((each) => each.name === name);
  expect(whole.figures.stresses).toHaveLength(26);
  expect(named('equity -0.2, rates 0.01, lapse 0.5, massLapse 0.1').totals).toEqual(named('alone').totals);
  expect(named('nteukam').shock).toEqual({ equity: -0.3, mortality: 0.2 });
});

describe('one maturity guarantee', () => {
  const rows = [policy({ livingType: 'maturity', livingBase: 100, termMonths: 60 })];
  const simple = { market: {}, assumptions: { mortality: 'none' }, scenarios: { count: 4096, seed: 'b' } };

  test('is hedged by the put that it is', async () => {
    const hedges = [{ type: 'put', index: 'equity', notional: 100, strike: 1, years: 5 }];
    const { figures } = await stress({ ...simple, hedges, stresses: ['crash'] }, rows);
    const [{ loss, lossStandardError, difference }] = figures.stresses;
    expect(difference.hedges).toBeGreaterThan(20);
    expect(Math.abs(loss)).toBeLessThan(3.5 * lossStandardError);
  });

  test('a reverse test finds the shock that costs the amount, or says that none does', async () => {
    const reverse = [
      { name: 'ten', loss: 10, equity: -0.9, rates: -0.02 },
      { name: 'never', loss: 500, equity: -0.9 },
    ];
    const small = { ...simple, scenarios: { count: 256, seed: 'b' } };
    const { figures, warnings } = await stress({ ...small, reverse }, rows);
    const [ten, never] = figures.reverse;
    const again = await stress({ ...small, stresses: [{ name: 'again', ...ten.shock }] }, rows);
    expect(Math.abs(again.figures.stresses[0].loss - 10)).toBeLessThanOrEqual(1e-3);
    expect([ten.found, never.found, never.scale]).toEqual([true, false, 1]);
    expect(warnings.join()).toContain('"never" costs 500');
  });
});

test('a bond index moves with the curve by its duration, and a foreign one with its currency', async () => {
  const rows = [policy({ holdings: [{ fund: 'bonds', value: 100 }] })];
  const { figures } = await stress(
    {
      exposures: { bonds: { duration: 6, currency: 'USD' } },
      stresses: [{ name: 'both', rates: { 2: 0, 10: 0.02 }, currency: -0.25 }],
    },
    rows,
  );
  expect(figures.stresses[0].totals.accountValue).toBeCloseTo(75 * Math.exp(-0.06), 10);
});

test.each([
  [{ stresses: [{ name: 'a', equity: { larg: -0.1 } }] }, 'stresses[0].equity: there is no index "larg"'],
  [{ stresses: [{ name: 'a', equity: -30 }] }, 'stresses[0].equity: must be above -1'],
  [{ stresses: ['crash', 'crash'] }, 'stresses[1]: the name "crash" appears twice'],
  [{ stresses: [{ name: 'a', parameters: { bonds: { sgima: 1 } } }] }, 'did you mean "sigma"?'],
  [{ reverse: [{ name: 'a', loss: 1 }] }, 'reverse[0]: needs the largest shock'],
  [{}, 'stresses: is required'],
  [
    {
      stresses: ['crash'],
      hedges: [{ type: 'swaption', side: 'payer', notional: 1, years: 1, tenor: 5, rate: 0 }],
    },
    'hedges[0]: a swaption needs a Hull-White model',
  ],
  [
    {
      stresses: ['crash'],
      market: {
        indices: {
          jse: {
            model: {
              type: 'regime-switching',
              sigma: [0.1, 0.3],
              leaveRate: [1, 2],
              start: 1,
              rate: [0.05, 0.1],
            },
          },
        },
      },
    },
    'the regime-switching index "jse" sets its own rates',
  ],
])('refuses %j', async (changes, message) => {
  const spec = specOf({ ...base, kind: 'stress', ...changes });
  await expect(resolveInMemory(spec, { 'book.csv': [policy()] })).rejects.toThrow(message);
});
