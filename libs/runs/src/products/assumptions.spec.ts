// Contract boundaries, overheads and annuitants' mortality.
import { describe, expect, test } from '@jest/globals';
import { CAPITAL, near, run, SAVER, STILL, sum } from '../testing/shipped-runs.js';

describe('a contract boundary', () => {
  const rows = [{ ...SAVER, policy_fee: 24, duration_months: 18, term_months: 30 }];

  test.each([
    [{ leavesOut: 'premiums', months: 0 }, 0, 60],
    [{ leavesOut: 'premiums', months: 7 }, 1200, 180],
    [{ leavesOut: 'premiums', reviewYears: 3 }, 1200, 180],
    [{ leavesOut: 'all', reviewYears: 1 }, 0, 12],
    [{ leavesOut: 'all', months: 7 }, 1200, 134],
    [{ leavesOut: 'all', months: 0 }, 0, 0],
  ])('%j leaves premiums of %d and fees of %d, and shows the rest', async (boundary, premiums, fees) => {
    const { flows, totals, beyondBoundary } = (await run({ entry: { boundary }, rows })).figures;
    expect([flows.premiums.presentValue, totals.baseFees]).toEqual([near(premiums), near(fees)]);
    expect(beyondBoundary).toMatchObject({ baseFees: near(300 - fees), bestEstimate: near(fees - 300) });
  });

  test('on premiums is refused for a product that cannot say what stops with them', async () => {
    const entry = { name: 'standard', boundary: { leavesOut: 'premiums', months: 0 } };
    await expect(run({ entry })).rejects.toThrow(
      'products[0].boundary: no formula of the product standard reads',
    );
  });
});

describe('overheads', () => {
  const rows = [
    { ...SAVER, count: 3 },
    { ...SAVER, policy_id: 'B', term_months: 12 },
  ];
  const market = { ...STILL, curve: { flatRate: 0.03 } };
  const overheads = { amount: 1200, inflation: [0.1, 0.02], years: 2 };
  const valueAt = (first, second) =>
    sum(
      24,
      (i) =>
        100 *
        (1 + first) ** Math.min(i / 12, 1) *
        (1 + second) ** Math.max(i / 12 - 1, 0) *
        Math.exp((-0.03 * (i + 1)) / 12),
    );

  test.each([0, 0.5])(
    'are the same whether a share of %d lapses or not, and in a mass lapse',
    async (rate) => {
      const stresses = [
        { name: 'all leave', massLapse: 1 },
        { name: 'dearer', expenses: 0.1, inflation: 0.01 },
      ];
      const { figures } = await run({
        kind: 'stress',
        stresses,
        market,
        rows,
        assumptions: { lapse: { rate }, overheads },
      });
      expect([
        figures.flows.overheads.presentValue,
        figures.totals.expenses,
        ...figures.stresses.map(({ totals }) => totals.expenses),
      ]).toEqual(
        [valueAt(0.1, 0.02), valueAt(0.1, 0.02), valueAt(0.1, 0.02), 1.1 * valueAt(0.11, 0.03)].map(near),
      );
    },
  );

  test('save nothing in the capital for mass lapse', async () => {
    const massOf = async (assumptions) =>
      (await run({ ...CAPITAL, market, rows, assumptions })).policies.map((row) => row['scr.lapse.mass']);
    expect(await massOf({ overheads })).toEqual((await massOf({})).map(near));
  });
});

test('an annuity option rests on the annuitants, whom the longevity shock reaches', async () => {
  const row = {
    policy_id: 'A',
    sex: 'M',
    age: 66,
    term_months: 12,
    account_value: 10_000,
    premiums_paid: 0,
    annuity_factor: 100,
  };
  const annuitantMortality = { firstAge: 0, rates: Array(131).fill(0.1) };
  const entry = { name: 'german-annuity', tables: { take_up: { values: { 1: 1 } } } };
  const [policy] = (await run({ ...CAPITAL, entry, rows: [row], assumptions: { annuitantMortality } }))
    .policies;
  const option = (rate) => 1200 * (sum(65, (year) => (1 - rate) ** year) - 11 / 24) - 10_000;
  expect([policy.claims, policy['scr.longevity']]).toEqual([
    near(option(0.1)),
    near(option(0.08) - option(0.1)),
  ]);
});

