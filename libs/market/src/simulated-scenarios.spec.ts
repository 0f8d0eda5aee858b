import { expect, test } from '@jest/globals';
import { flatCurve, simulatedScenarios, zeroCurve } from '#market';
import { mean, standardError } from '#numerics';

const index = (name, sigma, rest = {}) => ({ name, model: { type: 'black-scholes', sigma, ...rest } });
const source = (changes) =>
  simulatedScenarios({
    seed: 1,
    curve: flatCurve(0.03),
    indices: [index('a', 0.2), index('b', 0.1)],
    ...changes,
  });
const at = (set, values, month) =>
  Array.from({ length: set.count }, (_, s) => values[s * (set.months + 1) + month]);
const correlated = (rho) => [
  [1, rho],
  [rho, 1],
];
const expectMean = (draws, expected) =>
  expect(Math.abs(mean(draws) - expected)).toBeLessThan(4 * standardError(draws));

test('a path depends on neither the range nor the horizon', () => {
  const scenarios = source({ correlation: correlated(0.5) });
  const [whole, part] = [scenarios(0, 10, 24), scenarios(7, 1, 12)];
  for (const i of [0, 1]) expect(part.levels[i]).toEqual(whole.levels[i].slice(7 * 25, 7 * 25 + 13));
});

test('an independent index keeps its path when another is added before it, but not under another seed', () => {
  const alone = source({ indices: [index('b', 0.1)] })(0, 3, 12).levels[0];
  expect(source({})(0, 3, 12).levels[1]).toEqual(alone);
  expect(source({ seed: 2 })(0, 3, 12).levels[1]).not.toEqual(alone);
});

test('two indices correlated 0.8 both earn the curve, and have that covariance', () => {
  const curve = zeroCurve({ terms: [1, 3], rates: [0.01, 0.04] });
  const set = source({ curve, correlation: correlated(0.8) })(0, 10_000, 36);
  const deflators = at(set, set.deflators, 36);
  expect(deflators[9999]).toBeCloseTo(Math.exp(-0.12), 15);
  const [a, b] = set.levels.map((levels) => at(set, levels, 36).map((level, s) => level * deflators[s]));
  expectMean(a, 1);
  expectMean(b, 1);
  const shock = (level, sigma) => (Math.log(level) + 1.5 * sigma ** 2) / (sigma * Math.sqrt(3));
  expectMean(
    a.map((level, s) => shock(level, 0.2) * shock(b[s], 0.1)),
    0.8,
  );
  expectMean(
    b.map((level) => shock(level, 0.1) ** 2),
    1,
  );
});

test('a ten-year put at a negative rate has its Black-Scholes price', () => {
  const set = source({ curve: flatCurve(-0.005), indices: [index('a', 0.2)] })(0, 10_000, 120);
  const payoffs = at(set, set.levels[0], 120).map(
    (level) => 100 * Math.max(1 - level, 0) * set.deflators[120],
  );
  expectMean(payoffs, 28.093655);
});

test('a monthly volatility is the yearly one over √12', () => {
  const [yearly, monthly] = [index('a', 0.2), index('a', 0.2 / Math.sqrt(12), { per: 'month' })].map(
    (only) => source({ indices: [only] })(0, 1, 60).levels[0][60],
  );
  expect(monthly).toBeCloseTo(yearly, 13);
});

test('a correlation of 1 gives twin indices one path', () => {
  const { levels } = source({ indices: [index('a', 0.2), index('b', 0.2)], correlation: correlated(1) })(
    0,
    2,
    12,
  );
  expect(levels[1]).toEqual(levels[0]);
});

test.each([
  [[[1]], 'must be 2 by 2'],
  [
    [
      [1, 0],
      [0, 0.04],
    ],
    'the diagonal must be 1',
  ],
  [correlated(1.1), 'is not positive semi-definite'],
])('refuses the correlation %j', (correlation, cause) => {
  expect(() => source({ correlation })).toThrow(`market.correlation: ${cause}`);
});
