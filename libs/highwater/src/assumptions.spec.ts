import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { price } from './index.js';

const folder = mkdtempSync(join(tmpdir(), 'highwater-price-'));
writeFileSync(join(folder, 'men.csv'), 'age,qx\n60,0.1\n61,0.2\n62,1\n');
writeFileSync(join(folder, 'lapses.csv'), 'policy_year,rate\n1,0.1\n2,0.5\n');
afterAll(() => rmSync(folder, { recursive: true }));

// With no interest and no volatility, a maturity guarantee of 101 on 100 is worth the chance of being in force.
const request = (assumptions, term_months = 24) => ({
  model: { type: 'black-scholes', sigma: 1e-9 },
  market: { rate: 0 },
  policy: { sex: 'M', age: 60, term_months, account_value: 100, living_type: 'maturity', living_base: 101 },
  valuationDate: '2026-12-31',
  assumptions,
});
const INLINE = { firstAge: 60, rates: [0.1, 0.2] };
// Nobody lapses in the last month.
const STAYING = 0.9 * 0.5 ** (11 / 12);

test.each([
  ['inline rates', { mortality: INLINE }, 24, 0.9 * 0.8],
  ["a file, and none for the other sex's", { mortality: { M: 'men.csv', F: 'absent.csv' } }, 24, 0.9 * 0.8],
  ['improvement', { mortality: { ...INLINE, improvement: { baseYear: 2027, rate: 0.25 } } }, 24, 0.9 * 0.85],
  ['a closing rule', { mortality: { ...INLINE, closing: { rule: 'last-rate' } } }, 36, 0.9 * 0.8 * 0.8],
  ['lapses by year', { mortality: 'none', lapse: { rate: [0.1, 0.5] } }, 24, STAYING],
  ['a file of lapses', { mortality: 'none', lapse: { file: 'lapses.csv' } }, 24, STAYING],
])('a price takes %s, by formula and by simulation', async (_name, assumptions, months, inForce) => {
  for (const method of ['formula', 'simulation']) {
    const given = { ...request(assumptions, months), method, scenarios: { count: 2 } };
    expect((await price(given, { folder })).claims).toBeCloseTo(inForce, 6);
  }
});

test('a price warns of a table that the term outlasts', async () => {
  const { claims, warnings } = await price(request({ mortality: INLINE }, 36));
  expect(claims).toBe(0);
  expect(warnings).toEqual([expect.stringContaining('all who reach age 62 die in that month')]);
});

test.each([
  ['valuationDate', { mortality: { ...INLINE, improvement: { baseYear: 2027, rate: 0.01 } } }],
  ['assumptions.lapse', { mortality: 'none', lapse: { file: 'lapses.csv' } }],
  ['policy.sex', { mortality: { F: { makeham: { a: 0, b: 0, c: 1 } } } }],
])('with no date and no folder, a fault is placed at %s', async (path, assumptions) => {
  const refusal = price({ ...request(assumptions), valuationDate: undefined });
  await expect(refusal).rejects.toMatchObject({ faults: [{ path }] });
});
