import { expect, test } from '@jest/globals';
import { estimateMean, randomStream, standardError, tailRisk } from '#numerics';

test('VaR is an order statistic, and CTE the mean of the worst share even across a tie', () => {
  const hundred = Float64Array.from({ length: 100 }, (_, i) => 100 - i);
  expect(tailRisk(hundred, [0.95, 0.07])).toMatchObject([
    { var: 95, cte: expect.closeTo(98, 12) },
    { var: 7 },
  ]);
  expect(tailRisk(Float64Array.of(0, 0, 0, 8), [0.5])).toMatchObject([{ var: 0, cte: 4 }]);
});

test('on normal losses they meet the closed forms, and their errors are the spread between samples', () => {
  const tails = Array.from({ length: 200 }, (_, sample) => {
    const stream = randomStream(1, 'losses', sample);
    return tailRisk(
      new Float64Array(2000).map(() => stream.normal()),
      [0.95],
    )[0];
  });
  for (const [measure, exact] of [
    ['var', 1.644854],
    ['cte', 2.062713],
  ]) {
    const { mean, standardError: error } = estimateMean(Float64Array.from(tails, (tail) => tail[measure]));
    const stated = estimateMean(Float64Array.from(tails, (tail) => tail[`${measure}Error`])).mean;
    expect(Math.abs(mean - exact)).toBeLessThan(4 * error);
    // The deviation of 200 samples is itself known to 5%.
    expect(Math.abs(stated / (error * Math.sqrt(200)) - 1)).toBeLessThan(0.2);
  }
});

test('a pair counts as one draw', () => {
  expect(estimateMean(Float64Array.of(1, 3, 9, -1, 0, 0), 2)).toEqual({
    mean: 2,
    standardError: standardError([2, 4, 0]),
  });
});
