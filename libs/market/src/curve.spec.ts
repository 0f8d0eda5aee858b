import { expect, test } from '@jest/globals';
import { flatCurve, zeroCurve } from '#market';

test('a flat rate is continuously compounded', () => {
  expect(flatCurve(0.03).discount(10)).toBeCloseTo(Math.exp(-0.3), 15);
});

test('annual quotes are met, with level forwards before, between and beyond them', () => {
  const curve = zeroCurve({ terms: [1, 3, 5], rates: [0.01, 0.02, 0.04], compounding: 'annual' });
  const [p1, p3, p5] = [1.01 ** -1, 1.02 ** -3, 1.04 ** -5];
  const expected = {
    0: 1,
    0.5: Math.sqrt(p1),
    1: p1,
    2: Math.sqrt(p1 * p3),
    3: p3,
    5: p5,
    9: p5 * (p5 / p3) ** 2,
  };
  for (const [years, factor] of Object.entries(expected))
    expect(curve.discount(+years)).toBeCloseTo(factor, 14);
});

test('a negative rate gives a factor above 1', () => {
  // The one-year euro rate that EIOPA published for August 2016.
  expect(zeroCurve({ terms: [1], rates: [-0.00302], compounding: 'annual' }).discount(1)).toBeCloseTo(
    1.003029,
    6,
  );
});

test('one continuous quote is a flat curve, and a quote at term zero changes nothing', () => {
  expect(zeroCurve({ terms: [0, 2], rates: [0.5, 0.03] }).logDiscount(40)).toBeCloseTo(-1.2, 14);
});

test.each([
  [{ terms: [2, 1], rates: [0, 0] }, '1 follows 2'],
  [{ terms: [1], rates: [] }, '1 terms but 0 rates'],
  [{ terms: [], rates: [] }, 'at least one term'],
  [{ terms: [1], rates: [-1], compounding: 'annual' }, 'gives no discount factor'],
])('refuses %j', (quotes, message) => {
  expect(() => zeroCurve(quotes)).toThrow(message);
});
