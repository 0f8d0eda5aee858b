import { expect, test } from '@jest/globals';
import { copulaScores, normalQuantile, randomStream, studentTail } from '#numerics';

const COUNT = 20_000;
const correlation = [
  [1, 0.5],
  [0.5, 1],
];
function sample(degreesOfFreedom) {
  const [draw, stream] = [copulaScores({ correlation, degreesOfFreedom }), randomStream(1, 'copula', 0)];
  return Array.from({ length: COUNT }, () => draw(stream));
}
function expectShare(draws, holds, chance) {
  const share = draws.filter(holds).length / draws.length;
  expect(Math.abs(share - chance)).toBeLessThan(4 * Math.sqrt((chance * (1 - chance)) / draws.length));
}

test('the tail of Student’s law is that of the usual tables', () => {
  expect(studentTail(5.841, 3)).toBeCloseTo(0.005, 5);
  expect(studentTail(2.228, 10)).toBeCloseTo(0.025, 4);
});

test.each([undefined, 3])(
  'with %s degrees of freedom, scores are normal and agree in sign as Sheppard says',
  (freedom) => {
    const draws = sample(freedom);
    for (const chance of [0.005, 0.1, 0.5, 0.99])
      for (const k of [0, 1]) expectShare(draws, (draw) => draw[k] < normalQuantile(chance), chance);
    expectShare(draws, ([a, b]) => a * b > 0, 0.5 + Math.asin(0.5) / Math.PI);
  },
);

test('under a Student copula extremes come together, even with no correlation', () => {
  const draw = copulaScores({
    correlation: [
      [1, 0],
      [0, 1],
    ],
    degreesOfFreedom: 2,
  });
  const stream = randomStream(1, 'copula', 1);
  const draws = Array.from({ length: COUNT }, () => draw(stream));
  // With two degrees of freedom, P(|T₁| > t, |T₂| > t) = ∫ e^(−w)·(2Φ(−t√w))² dw = 1 − (4/π)·s·atan(1/s), s = t/√(2 + t²).
  const s = 0.95;
  const isExtreme = (score) => Math.abs(score) > normalQuantile(0.975);
  expectShare(draws, (scores) => scores.every(isExtreme), 1 - (4 / Math.PI) * s * Math.atan(1 / s));
});
