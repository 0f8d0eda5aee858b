import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { normalCdf } from '#numerics';
import { capitalOf, guarantee, MAKEHAM, runCapital, STILL } from '../testing/capital.js';
import { blackScholes, policy } from '../testing/memory.js';
import { csv, SAVER } from '../testing/shipped-runs.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const still = { market: STILL, scenarios: { count: 2 } };
const marginOf = (scrs, rate = 0.03) => sum(scrs.map((scr, t) => 0.06 * scr * Math.exp(-rate * (t + 1))));

test('a guarantee that is in the money runs off as its revalued charges do', async () => {
  const { runOff, riskMargin } = await capitalOf(
    {
      market: { indices: { equity: blackScholes(0.0001) } },
      assumptions: { mortality: MAKEHAM, lapse: { rate: 0.05 } },
    },
    [guarantee({ account: 60_000, riderFee: 0.005 })],
  );
  expect([0, 2, 4, 6, 8, 9].map((year) => Math.round(runOff[year].life))).toEqual([
    3017, 2646, 2157, 1549, 818, 406,
  ]);
  expect(Math.round(riskMargin)).toBe(1003);
});

test('with no volatility, it is within 1% of one built from a capital run at each year', async () => {
  const row = fc.record({
    termMonths: fc.integer({ min: 5, max: 48 }),
    account: fc.integer({ min: 50, max: 150 }).map((amount) => 1000 * amount),
    deathBase: fc.constantFrom(0, 140_000),
    livingType: fc.constantFrom('none', 'maturity'),
    baseFee: fc.constantFrom(0.005, 0.02),
    count: fc.integer({ min: 1, max: 9 }),
  });
  const [force, lapse] = [0.02, 0.08];
  const assumptionsAt = (t) => ({
    mortality: { makeham: { a: force, b: 0, c: 1 } },
    lapse: { rate: lapse },
    expenses: { perPolicy: 200 * 1.03 ** t, inflation: 0.03 },
  });
  const bookAt = (rows, t) =>
    rows
      .filter(({ termMonths }) => termMonths > 12 * t)
      .map((each, i) =>
        guarantee({
          ...each,
          id: `P${i}`,
          livingBase: each.livingType === 'none' ? 0 : 100_000,
          termMonths: each.termMonths - 12 * t,
          account: each.account * Math.exp((0.03 - each.baseFee - 0.01) * t),
          count: each.count * (Math.exp(-force) * (1 - lapse)) ** t,
        }),
      );
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 6 }), async (rows) => {
      const scrs = [];
      for (let t = 0; bookAt(rows, t).length > 0; t++) {
        const { life, operational } = await capitalOf(
          { ...still, assumptions: assumptionsAt(t) },
          bookAt(rows, t),
        );
        scrs.push(life.total + operational);
      }
      const { riskMargin } = await capitalOf(
        { ...still, assumptions: assumptionsAt(0), riskMargin: undefined },
        bookAt(rows, 0),
      );
      expect(Math.abs(riskMargin / marginOf(scrs) - 1)).toBeLessThan(0.01);
    }),
    { seed: 1, numRuns: 5 },
  );
});

test('so it is for regular premiums that may be made paid-up', async () => {
  const saver = { ...SAVER, premium_load: 0.1, annual_charge: 0.01 };
  const of = (rows, riskMargin = { paths: 1 }) =>
    capitalOf(
      {
        market: { ...STILL, curve: { flatRate: 0 } },
        scenarios: { count: 2 },
        products: [{ name: 'unit-linked', parameters: { paid_up_rate: 0.2 } }],
        assumptions: { mortality: 'none' },
        riskMargin,
      },
      csv(...rows),
    );
  const kept = (1 - 0.01 / 12) ** 12;
  const later = (t, id, count, account_value, premium_status) => ({
    ...saver,
    ...{
      policy_id: id,
      count,
      account_value,
      premium_status,
      term_months: 36 - 12 * t,
      duration_months: 12 + 12 * t,
    },
  });
  const first = 2080 * kept;
  const books = [
    [saver],
    [later(1, 'A', 0.8, first, 'paying'), later(1, 'B', 0.2, first, 'paid-up')],
    [
      later(2, 'A', 0.64, (first + 1080) * kept, 'paying'),
      later(2, 'B', 0.16, (first + 1080) * kept, 'paid-up'),
      later(2, 'C', 0.2, first * kept, 'paid-up'),
    ],
  ];
  const scrs = await Promise.all(books.map(async (rows) => (await of(rows)).life.total));
  expect(Math.abs((await of([saver], { paths: 36 })).riskMargin / marginOf(scrs, 0) - 1)).toBeLessThan(0.01);
});

test('with volatility, it is within its error of nested revaluation, which the central path is not', async () => {
  const [years, fee, sigma, rate, lapse, strike] = [6, 0.02, 0.2, 0.03, 0.1, 85];
  /** The best estimate less the account: a Black-Scholes put, less the fees. */
  function outgo(account, term, yearly) {
    const [asset, bond, sd] = [
      account * Math.exp(-fee * term),
      strike * Math.exp(-rate * term),
      sigma * Math.sqrt(term),
    ];
    const d = Math.log(asset / bond) / sd + sd / 2;
    const staying = (month) => (1 - yearly) ** (month / 12);
    const fees = sum(Array.from({ length: 12 * term }, (_, j) => staying(j) * Math.exp((-fee * j) / 12)));
    return (
      staying(12 * term - 1) * (bond * normalCdf(sd - d) - asset * normalCdf(-d)) -
      account * -Math.expm1(-fee / 12) * fees
    );
  }
  function scrAt(t, z, spread) {
    const account = 100 * Math.exp((rate - fee - spread ** 2 / 2) * t + spread * Math.sqrt(t) * z);
    const [base, up, down] = [1, 1.5, 0.5].map((factor) => outgo(account, years - t, factor * lapse));
    return (1 - lapse) ** t * Math.max(up - base, down - base, -0.4 * base);
  }
  const grid = Array.from({ length: 201 }, (_, i) => (i - 100) / 20);
  const [nested, central] = [sigma, 0].map((spread) =>
    marginOf(
      Array.from({ length: years }, (_, t) =>
        sum(grid.map((z) => (Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) / 20) * scrAt(t, z, spread))),
      ),
    ),
  );
  const { riskMargin, riskMarginStandardError } = await capitalOf(
    {
      assumptions: { mortality: 'none', lapse: { rate: lapse } },
      scenarios: { count: 4096, sampling: 'antithetic' },
      riskMargin: undefined,
    },
    [policy({ termMonths: 12 * years, baseFee: fee, livingType: 'maturity', livingBase: strike })],
  );
  expect(riskMarginStandardError).toBeLessThan(0.03 * nested);
  expect(Math.abs(riskMargin - nested)).toBeLessThan(Math.min(3 * riskMarginStandardError, 0.05 * nested));
  expect(Math.abs(central - nested)).toBeGreaterThan(0.1 * nested);
});

test('a sample of a larger book is within its error of the whole, whatever the shards', async () => {
  const rows = Array.from({ length: 600 }, (_, i) =>
    guarantee({
      id: `P${i}`,
      termMonths: 14 + (i % 35),
      account: 40_000 + 997 * (i % 101),
      count: 1 + (i % 3),
    }),
  );
  const whole = await capitalOf({ ...still, riskMargin: { paths: 1 } }, rows);
  const [sampled, cut] = await Promise.all(
    [undefined, { policies: 256 }].map(
      async (shards) => (await runCapital({ ...still, riskMargin: { sample: 150 }, shards }, rows)).figures,
    ),
  );
  expect(cut).toEqual(sampled);
  const { riskMargin, riskMarginStandardError } = sampled.capital;
  expect(Math.abs(riskMargin - whole.riskMargin)).toBeLessThan(3 * riskMarginStandardError);
  expect(riskMarginStandardError).toBeLessThan(0.05 * riskMargin);
});

test("entered disability and default enter it as far as they are this book's", async () => {
  const bare = { ...still, assumptions: { mortality: 'none' } };
  const rows = [policy({ termMonths: 24 })];
  const margin = async (entity) => (await capitalOf({ ...bare, entity }, rows)).riskMargin;
  const modules = { disability: 30, default: 40 };
  expect(await margin({ modules })).toBeCloseTo(marginOf([1, 1]) * Math.sqrt(2500 + 600), 8);
  expect(await margin({ modules, inRiskMargin: { default: 0 } })).toBeCloseTo(marginOf([30, 30]), 8);
});
