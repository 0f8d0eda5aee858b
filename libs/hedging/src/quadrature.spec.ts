import { expect, test } from '@jest/globals';
import { dot } from '#numerics';
import { gaussHermite } from './gauss-hermite.js';
import { IndexLaw } from './grid/index-law.js';
import { VolatilityAxis } from './grid/volatility-axis.js';

test.each([1, 2, 5, 21])('%d Gauss-Hermite nodes give the moments of a normal', (count) => {
  const nodes = gaussHermite(count);
  for (let n = 0, moment = 1; n < count; moment *= n++ + 0.5)
    expect(nodes.reduce((sum, { node, weight }) => sum + weight * node ** (2 * n), 0) / moment).toBeCloseTo(
      1,
      9,
    );
});

test.each([
  [{ type: 'black-scholes', sigma: 0 }, 0],
  [{ type: 'black-scholes', sigma: 0.02 }, 0.0004],
  [{ type: 'merton', sigma: 0.15, lambda: 0.2, jumpMean: -0.3, jumpSd: 0.15 }, 0.045],
  [{ type: 'variance-gamma', sigma: 0.2, nu: 0.2, theta: -0.14 }, 0.04392],
])("a day's moves under %j keep the mean and the variance, however coarse the lattice", (model, variance) => {
  const [years, step] = [1 / 252, 0.01];
  const { first, weights } = new IndexLaw(model, 0.03).moves(years, step, 'real-world', 0.05);
  const mean = (f) =>
    dot(
      weights,
      weights.map((_, i) => f((first + i) * step)),
    );
  expect(mean(() => 1)).toBeCloseTo(1, 12);
  expect(mean(Math.exp)).toBeCloseTo(Math.exp(0.05 * years), 9);
  expect(Math.abs((mean((x) => x * x) - mean((x) => x) ** 2) / years - variance)).toBeLessThan(2e-5);
});

test('the volatility axis gives the mean of a lognormal volatility a year on', () => {
  const axis = new VolatilityAxis({ reversion: 0.6, level: 0.2, volatility: 0.45 }, Math.log(0.3), 10);
  const [kept, from] = [Math.exp(-0.6), axis.points[11]];
  const exact = 0.2 * Math.exp(kept * (from - Math.log(0.2)) + (0.45 ** 2 * (1 - kept ** 2)) / 1.2 / 2);
  expect(dot(axis.transitions(1)[11], axis.points.map(Math.exp))).toBeCloseTo(exact, 5);
});

test('tails that no grid can hold are refused, not cut off', () => {
  const law = new IndexLaw({ type: 'black-scholes', sigma: 1 }, 0.03);
  expect(() => law.moves(50, 0.1)).toThrow('too wide for a grid');
});
