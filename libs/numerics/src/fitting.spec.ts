import { expect, test } from '@jest/globals';
import { chiSquareTail, fft, logBesselK, minimise, solveDefinite } from '#numerics';

test.each([2, 8, 64])('an FFT of %i points is the plain sum', (n) => {
  const x = Float64Array.from({ length: n }, (_, j) => Math.sin(j * j + 1));
  const [re, im] = [x.slice(), new Float64Array(n)];
  fft(re, im);
  for (let k = 0; k < n; k++) {
    expect(re[k]).toBeCloseTo(
      x.reduce((sum, v, j) => sum + v * Math.cos((2 * Math.PI * j * k) / n), 0),
      11,
    );
    expect(im[k]).toBeCloseTo(
      x.reduce((sum, v, j) => sum - v * Math.sin((2 * Math.PI * j * k) / n), 0),
      11,
    );
  }
});

test.each([1e-9, 0.01, 1, 7, 300])(
  "Bessel's K at %d has the closed forms of half orders, and its recurrence",
  (x) => {
    const half = Math.log(Math.PI / (2 * x)) / 2 - x;
    expect(logBesselK(0.5, x)).toBeCloseTo(half, 10);
    expect(logBesselK(2.5, x)).toBeCloseTo(half + Math.log(1 + 3 / x + 3 / x ** 2), 10);
    for (const v of [0.3, 1.25, 120.7]) {
      const below = Math.exp(logBesselK(v - 1, x) - logBesselK(v, x));
      expect(logBesselK(v + 1, x) - logBesselK(v, x)).toBeCloseTo(Math.log(below + (2 * v) / x), 9);
    }
  },
);

test('the chi-square tail has the tabled 5% points', () => {
  expect(chiSquareTail(5.991, 2)).toBeCloseTo(0.05, 4);
  expect(chiSquareTail(21.026, 12)).toBeCloseTo(0.05, 4);
});

test('only a positive definite system is solved', () => {
  expect(
    solveDefinite(
      [
        [4, 2],
        [2, 10],
      ],
      [8, 22],
    ),
  ).toEqual([1, 2]);
  expect(
    solveDefinite(
      [
        [1, 2],
        [2, 1],
      ],
      [1, 1],
    ),
  ).toBeUndefined();
});

test("Rosenbrock's valley is followed to its minimum, or to the box, and an early stop shows", () => {
  const objective = {
    value: ([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2,
    near: ([x, y]) => ({
      gradient: [2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)],
      curvature: [
        [2 - 400 * y + 1200 * x * x, -400 * x],
        [-400 * x, 200],
      ],
    }),
    tolerance: () => 1e-16,
  };
  const from = (upper, steps = 100) => minimise(objective, [-1.2, 1], { lower: [-5, -5], upper }, steps);
  expect(from([5, 5]).point).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  expect(from([0.5, 5]).point).toEqual([0.5, expect.closeTo(0.25, 6)]);
  expect(from([5, 5], 3).shortfall).toBeGreaterThan(0.01);
});
