import { expect, test } from '@jest/globals';
import { mean, standardError, standardErrorFromSums } from '#numerics';

// Squared deviations from the mean of 5 sum to 32.
const draws = [2, 4, 4, 4, 5, 5, 7, 9];
const expected = Math.sqrt(32 / 7 / 8);

test('the standard error uses the unbiased variance', () => {
  expect(mean(draws)).toBe(5);
  expect(standardError(draws)).toBeCloseTo(expected, 14);
  expect(standardErrorFromSums(40, 232, 8)).toBeCloseTo(expected, 14);
});

test('a large mean does not swamp the spread', () => {
  expect(standardError(draws.map((x) => x + 1e9))).toBeCloseTo(expected, 6);
});

test('one draw, or equal draws, have no spread, and no draws have no mean', () => {
  expect([standardError([3]), standardError([0.1, 0.1, 0.1]), standardErrorFromSums(3, 9, 1)]).toEqual([
    0, 0, 0,
  ]);
  expect(() => mean([])).toThrow('no draws');
});
