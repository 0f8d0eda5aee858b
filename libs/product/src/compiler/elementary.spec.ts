import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { expOf, logOf, NUMBERS, powOf } from './elementary.js';

const within = (found, expected, ulps) =>
  expect(Math.abs(found - expected)).toBeLessThanOrEqual(ulps * Number.EPSILON * Math.abs(expected));
const between = (min, max) =>
  fc.oneof(
    fc.double({ min, max, noNaN: true }),
    fc.noBias(fc.nat()).map((n) => min + ((max - min) * n) / 2 ** 31),
  );
const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 3000 });

it("exp and log are within two units of the last place of Math's", () => {
  holds(between(-700, 709), (x) => within(expOf(NUMBERS, x), Math.exp(x), 2));
  holds(fc.oneof(between(0.5, 2), between(Number.MIN_VALUE, Number.MAX_VALUE / 2 ** 32)), (x) =>
    within(logOf(NUMBERS, x), Math.log(x), 2),
  );
});

it('a power loses no more than its logarithm does', () => {
  holds(between(0.01, 100), between(-30, 30), (x, y) =>
    within(powOf(NUMBERS, x, y), x ** y, 3 + 3 * Math.abs(y * Math.log(x))),
  );
});

it('the ends and the exact cases are those of Math', () => {
  for (const x of [0, NaN, Infinity, -Infinity, 710, -800]) expect(expOf(NUMBERS, x)).toBe(Math.exp(x));
  for (const x of [1, 0, -1, NaN, Infinity]) expect(logOf(NUMBERS, x)).toBe(Math.log(x));
  within(logOf(NUMBERS, Number.MAX_VALUE), Math.log(Number.MAX_VALUE), 1);
  for (const [x, y] of [
    [0, 0],
    [0, 0.5],
    [0, -1],
    [1, 1e9],
    [1.1, 1],
    [-1, 3],
    [-1, 40],
    [-2, 0.5],
  ])
    expect(powOf(NUMBERS, x, y)).toBe(x ** y);
});
