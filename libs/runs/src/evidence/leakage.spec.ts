import { expect, test } from '@jest/globals';
import { flatCurve, simulatedScenarios } from '#market';
import { blackScholes, policy, runInMemory, specOf } from '../testing/memory.js';
import { run, SAVER } from '../testing/shipped-runs.js';

const market = {
  indices: { equity: blackScholes(0.2), bonds: blackScholes(0.05) },
  funds: { mixed: { weights: { equity: 0.5, bonds: 0.5 }, fee: 0.01 } },
};
const holdings = [
  { fund: 'mixed', value: 70 },
  { fund: 'equity', value: 30 },
];
const book = [
  policy({ termMonths: 120, holdings, baseFee: 0.015, riderFee: 0.005, deathBase: 110 }),
  policy({
    id: 'B',
    termMonths: 120,
    holdings,
    livingType: 'withdrawal',
    livingBase: 100,
    withdrawalRate: 0.1,
    withdrawalBalance: 100,
  }),
];
const assumptions = { mortality: { makeham: { a: 0.01, b: 0, c: 1 } }, lapse: { rate: 0.04 } };
const evidenceOf = async (changes, files) =>
  (await runInMemory(specOf({ market, assumptions, ...changes }), { 'book.csv': book, ...files })).figures
    .evidence;

test('with no volatility nothing leaks, and a fund fee has its closed form', async () => {
  const still = {
    indices: { equity: blackScholes(0) },
    funds: { dear: { weights: { equity: 1 }, fee: 0.02 } },
  };
  const rows = Array.from({ length: 300 }, (_, i) =>
    policy({ id: `P${i}`, termMonths: 60, holdings: [{ fund: 'dear', value: 100 }] }),
  );
  const { leakage } = await evidenceOf(
    { market: still, assumptions: { mortality: 'none' }, scenarios: { count: 2 }, leakage: { rows: 1000 } },
    { 'book.csv': rows },
  );
  expect(leakage).toMatchObject({ rows: 300, accounts: 30000, passed: true, conclusive: true });
  expect(leakage.fundFees).toBeCloseTo(-30000 * Math.expm1(-0.1), 7);
  expect(leakage.leak).toBeCloseTo(0, 12);
});

test('premiums, elections, surrender charges and boundaries leak nothing', async () => {
  const { figures } = await run({
    rows: [{ ...SAVER, annual_charge: 0.01, sum_assured: 9000, withdrawal_rate: 0.03 }],
    market: { indices: { equity: blackScholes(0) } },
    assumptions,
    entry: {
      parameters: { paid_up_rate: 0.2 },
      tables: { surrender_charge: { values: { 1: 0.05 } } },
      boundary: { leavesOut: 'all', months: 12 },
    },
  });
  const { premiums, claims, leak } = figures.evidence.leakage;
  expect(Math.min(premiums - 2000, claims)).toBeGreaterThan(0);
  expect(leak).toBeCloseTo(0, 12);
});

test('the test passes sound scenarios, and fails the same with a drift of 50 basis points', async () => {
  const indices = Object.entries(market.indices).map(([name, { model }]) => ({ name, model }));
  const set = simulatedScenarios({ seed: '1', curve: flatCurve(0.03), indices, sampling: 'antithetic' })(
    0,
    4096,
    120,
  );
  const withDrift = (drift) =>
    evidenceOf(
      { scenarios: { file: 'set', drawSize: 2 } },
      {
        set: {
          ...set,
          levels: set.levels.map((level) =>
            level.map((value, at) => value * Math.exp((drift * (at % 121)) / 12)),
          ),
          indices: ['equity', 'bonds'],
          names: Array.from({ length: set.count }, (_, s) => String(s)),
        },
      },
    );
  expect((await withDrift(0)).leakage.passed).toBe(true);
  for (const drift of [0.005, -0.005]) {
    const { leakage, passed } = await withDrift(drift);
    expect([leakage.passed, passed, Math.sign(leakage.leak)]).toEqual([false, false, Math.sign(drift)]);
  }
});

test('a test that could miss an error of 1% says so', async () => {
  const few = await evidenceOf({ scenarios: { count: 64 } });
  expect([few.passed, few.conclusive, few.leakage.conclusive]).toEqual([true, false, false]);
  expect(new Set(few.tests.map(({ test, conclusive }) => test === 'deflator' && conclusive))).toContain(true);
  const calm = await evidenceOf({
    scenarios: { count: 512 },
    market: { ...market, indices: { equity: blackScholes(0.005), bonds: blackScholes(0.005) } },
  });
  expect([calm.passed, calm.conclusive]).toEqual([true, true]);
});
