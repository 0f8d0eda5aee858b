import { expect, test } from '@jest/globals';
import { curveFrom } from '#market';
import { policy, resolveInMemory, specOf } from '../testing/memory.js';

const day = (name, rate) => ({
  name,
  terms: [0.5, 10],
  rates: [rate, rate],
  type: 'par',
  paymentsPerYear: 2,
});
const smithWilson = { ufr: 0.0345, alpha: 0.12, dates: [1], vector: [0.5] };
const FILES = {
  'book.csv': [policy()],
  daily: { daily: true, curves: [day('2026-10-01', 0.05), day('2026-09-30', 0.04), day('2026-09-25', 0.03)] },
  fitted: { curves: [{ name: 'Euro', terms: [1], rates: [0.03], definition: { smithWilson } }] },
};
const resolve = (curve) => resolveInMemory(specOf({ market: { curve } }), FILES);

test.each([
  ['daily', 0.04, []],
  [
    { file: 'daily', date: '2026-09-27' },
    0.03,
    ['daily has no curve for 2026-09-27, so that of 2026-09-25 is used.'],
  ],
])('%j takes one day of par yields, paid half-yearly', async (curve, par, expected) => {
  const { basis, warnings } = await resolve(curve);
  // A level par curve is a level zero curve with the same compounding.
  expect(curveFrom(basis.market.curve).logDiscount(10)).toBeCloseTo(-20 * Math.log(1 + par / 2), 9);
  expect(warnings).toEqual(expected);
});

test.each([
  [{ file: 'daily', date: '2026-10-09' }, /none for 2026-10-09/],
  [{ file: 'daily', date: '2026-09-24' }, /none for 2026-09-24/],
  [{ file: 'fitted', date: '2026-09-30' }, /only for a file of daily curves/],
])('%j is refused', (curve, cause) => expect(resolve(curve)).rejects.toThrow(cause));

test("a file's Smith-Wilson parameters are the curve", async () => {
  expect((await resolve('fitted')).basis.market.curve).toEqual({ smithWilson });
});
