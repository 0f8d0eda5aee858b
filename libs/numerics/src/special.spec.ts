import { expect, test } from '@jest/globals';
import {
  brentRoot,
  cDiv,
  cExp,
  cExpm1,
  cExprel,
  cLog,
  cLog1p,
  cLogrel,
  cMul,
  complex,
  cSqrt,
  gammaDraw,
  logGamma,
  mean,
  randomStream,
  standardError,
} from '#numerics';

const expectSame = (a, b) =>
  expect(Math.hypot(a.re - b.re, a.im - b.im)).toBeLessThan(1e-14 * Math.hypot(b.re, b.im));

test.each([
  [3, 4],
  [-2, 0.5],
  [-2, -0.5],
  [0.1, -0.2],
  [1e-9, 2e-9],
  [5e-5, 4e-5],
])('complex functions invert each other at %d + %di', (re, im) => {
  const z = complex(re, im);
  expectSame(cExp(cLog(z)), z);
  expectSame(cExpm1(cLog1p(z)), z);
  expectSame(cMul(cSqrt(z), cSqrt(z)), z);
  expect(cSqrt(z).re).toBeGreaterThan(0);
  expectSame(cExprel(z), cDiv(cExpm1(z), z));
  expectSame(cMul(cLogrel(z), z), cLog1p(z));
});

test('log-gamma gives factorials, √π and the reflection formula', () => {
  expect(logGamma(1)).toBeCloseTo(0, 14);
  expect(logGamma(16)).toBeCloseTo(Math.log(1307674368000), 13);
  expect(logGamma(0.5)).toBeCloseTo(Math.log(Math.PI) / 2, 14);
  expect(logGamma(0.01) + logGamma(0.99)).toBeCloseTo(Math.log(Math.PI / Math.sin(0.01 * Math.PI)), 13);
  expect(() => logGamma(0)).toThrow('above 0');
});

test("Brent's method is quick on a smooth function, safe on a step, and refuses a false bracket", () => {
  let calls = 0;
  expect(brentRoot((x) => (calls++, Math.cos(x) - x), 0, 1)).toBeCloseTo(0.7390851332151607, 14);
  expect(calls).toBeLessThan(12);
  expect(brentRoot((x) => (x < 0.3 ? -1 : 1), 1, 0)).toBeCloseTo(0.3, 13);
  expect(() => brentRoot((x) => x * x + 1, -1, 1)).toThrow('no root is bracketed');
  expect(() => brentRoot(() => NaN, 0, 1)).toThrow('no number');
});

test.each([0.05, 1, 40])('gamma draws of shape %d have their Laplace transform', (shape) => {
  const stream = randomStream(1, 'gamma', 0);
  const draws = Array.from({ length: 20_000 }, () => Math.exp(-gammaDraw(shape, stream) / shape));
  expect(Math.abs(mean(draws) - (1 + 1 / shape) ** -shape)).toBeLessThan(4 * standardError(draws));
});
