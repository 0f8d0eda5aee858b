// How capital's shocks reach a product.
import { describe, expect, test } from '@jest/globals';
import { SHIPPED_PRODUCTS, shippedProduct, shockGapsOf } from '#product';
import { CAPITAL, near, run, SAVER } from '../testing/shipped-runs.js';

test('a one-policy SCR with premiums is that of a hand calculation', async () => {
  // Two yearly premiums of 1,200 bear a load of 10%, and the account 1.2% a year. A surrender costs 5%. Nothing grows.
  const row = { ...SAVER, term_months: 24, account_value: 10_000, annual_charge: 0.012 };
  function margin({ account = 10_000, lapse = 0.1, expense = 60, inflation = 0, catastrophe = 0, premium = 1200 }) {
    let [value, inForce] = [0, 1];
    for (let i = 0; i < 24; i++) {
      if (i % 12 === 0) [account, value] = [account + 0.9 * premium, value + 0.1 * premium * inForce];
      value += inForce * (0.001 * account - (expense / 12) * (1 + inflation) ** (i / 12));
      account *= 0.999;
      if (i < 12) inForce *= (1 - catastrophe) ** (1 / 12);
      const leaving = i < 23 ? inForce * (1 - (1 - lapse) ** (1 / 12)) : 0;
      [value, inForce] = [value + 0.05 * account * leaving, inForce - leaving];
    }
    return value;
  }
  const loss = (changes) => Math.max(margin({}) - margin(changes), 0);
  const [equity, expense] = [loss({ account: 6100 }), loss({ expense: 66, inflation: 0.01 })];
  // The charge on surrender makes it cheaper than stopping the premiums, which is thus the worst way of leaving.
  const [surrender, mass] = [500, margin({ premium: 0 })].map((left) => 0.4 * (margin({}) - left));
  const lapse = Math.max(loss({ lapse: 0.15 }), loss({ lapse: 0.05 }), mass);
  const deaths = loss({ catastrophe: 0.0015 });
  const life = Math.sqrt(lapse ** 2 + expense ** 2 + deaths ** 2 + lapse * expense + 0.5 * deaths * (lapse + expense));

  const { figures, policies } = await run({
    ...CAPITAL,
    rows: [row],
    entry: { tables: { surrender_charge: { values: { 1: 0.05 } } } },
    assumptions: { lapse: { rate: 0.1 }, expenses: { perPolicy: 60 } },
    exposures: { equity: { equityType: 'type1' } },
    stresses: [{ name: 'run', massLapse: 0.4 }],
    parameters: { 'interest.up.leastMove': 0 },
  });
  const { capital, totals, stresses } = figures;
  expect([totals.bestEstimate, policies[0]['scr.lapse.mass'], stresses[0].loss]).toEqual(
    [10_000 - margin({}), mass, surrender].map(near),
  );
  expect([capital.market.equity, capital.life.lapse, capital.life.expense, capital.bscr]).toEqual(
    [equity, lapse, expense, Math.sqrt(equity ** 2 + life ** 2 + 2 * 0.25 * equity * life)].map(near),
  );
});

describe("a product's own rates", () => {
  const product = (figures, rate, paying = 'account') =>
    `product: p\n${figures}\nmonth: |\n  grow\n  exit leavers at ${rate} paying ${paying}`;
  const capitalOf = (text) => run({ ...CAPITAL, products: [{ file: 'p.yaml' }], files: { 'p.yaml': text }, rows: [{ ...SAVER, term_months: 1 }] });

  test.each([0.5, 0.95, 1, 1.2])('a multiplier of %d is shocked in full', async (value) => {
    const { policies } = await capitalOf(product(`parameters: { k: { value: ${value}, risk: mortality } }`, 'k / 100', 'account + 5000'));
    expect(policies[0]['scr.mortality']).toBeCloseTo(0.15 * 50 * value, 9);
  });

  test('a share stays within 1, and falls by no more than the regime allows', async () => {
    const [row] = (await capitalOf(product('parameters: { k: { value: 0.9, risk: lapse, share: true } }', 'k / 10', '0'))).policies;
    expect([row['scr.lapse.up'], row['scr.lapse.down']]).toEqual([near(-10), near(20)]);
  });

  test.each([
    [product('tables: { q: { 0: 0.01 } }', 'q(age)'), 'No shock reaches the rate of the exit leavers'],
    [product('tables: { q: { values: { 0: 0.01 }, risk: mortality } }', 'q(age)'), 'no catastrophe reaches it'],
    [product('', 'lapse', '0.9 * account'), 'with no surrenderValue a mass lapse pays the account'],
    [product('surrenderValue: 0.9 * account', 'lapse'), 'No step reads surrender_value'],
  ])('that a shock would miss are named: %j', async (text, warning) => {
    expect((await capitalOf(text)).warnings.join()).toContain(warning);
  });

  test('no shipped product has such a gap', () => {
    expect(SHIPPED_PRODUCTS.map(shippedProduct).flatMap(shockGapsOf)).toEqual([]);
  });
});

