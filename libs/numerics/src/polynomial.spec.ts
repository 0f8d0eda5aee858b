import { expect, test } from '@jest/globals';
import { fitPolynomial, leverageOf, polynomialAt, randomStream, termsAt } from '#numerics';

const truth = ([x, y, z]) => 3 - 2 * x + x * x * x + 0.5 * x * y + 4 * z * z;

function fit(noise, pointOf = (point) => point) {
  const stream = randomStream(1, 'polynomial', 0);
  const points = Array.from({ length: 400 }, () =>
    pointOf([1, 2, 1, 5].map((size) => size * stream.uniform())),
  );
  const weights = points.map(([x]) => 1 / (1 + x));
  const values = points.map((point, i) => truth(point) + (noise * stream.normal()) / Math.sqrt(weights[i]));
  return { points, weights, polynomial: fitPolynomial({ points, values, weights }, 60) };
}

test('a polynomial is found exactly, also far from its points', () => {
  const { polynomial } = fit(0);
  expect(polynomial.terms.length).toBeLessThan(12);
  expect(polynomialAt(polynomial, [3, -2, 2, 9])).toBeCloseTo(truth([3, -2, 2]), 7);
});

test('a variable that is constant, or repeats another, is left out', () => {
  const { polynomial } = fit(0, ([x, y, z]) => [x, y, z, 7, 2 * x]);
  expect(polynomial.terms.flat().filter((k) => k > 2)).toEqual([]);
  expect(polynomialAt(polynomial, [0.3, 1, 0.2, 7, 0.6])).toBeCloseTo(truth([0.3, 1, 0.2]), 9);
});

test('noise adds few terms, and the leverage gives the error that it leaves', () => {
  const { polynomial, points, weights } = fit(0.02);
  expect(polynomial.terms.length).toBeLessThan(12);
  const leverages = points.map((point) => leverageOf(polynomial, termsAt(polynomial, point)));
  // The trace of the hat matrix is the number of terms.
  expect(leverages.reduce((sum, each, i) => sum + each * weights[i], 0)).toBeCloseTo(
    polynomial.terms.length,
    8,
  );
  points.forEach((point, i) =>
    expect(Math.abs(polynomialAt(polynomial, point) - truth(point))).toBeLessThan(
      5 * 0.02 * Math.sqrt(leverages[i]),
    ),
  );
  expect(leverageOf(polynomial, termsAt(polynomial, [2, 1, 0.5, 2]))).toBeGreaterThan(
    polynomial.greatestLeverage,
  );
});
