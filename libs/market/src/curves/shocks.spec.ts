import { expect, test } from '@jest/globals';
import { curveFrom, fitCurve } from './definition.js';
import { shockedCurve } from './shocks.js';

const spotOf = (curve, years) => curve.discount(years) ** (-1 / years) - 1;
const shocked = (rate, spot, years = 2) =>
  spotOf(shockedCurve({ flatRate: Math.log1p(rate) }, { spot }), years);
const relative = [
  [1, 0.7],
  [3, 0.5],
];

test.each([
  [0.04, { direction: 'up', relative, leastMove: 0.01 }, 0.064],
  [-0.005, { direction: 'up', relative, leastMove: 0.01 }, 0.005],
  [0.04, { direction: 'down', relative, floor: [[0, 0]] }, 0.016],
  [-0.005, { direction: 'down', relative, floor: [[0, 0]] }, -0.005],
  [0.005, { direction: 'down', relative, leastMove: 0.01, floor: [[0, 0]] }, 0],
  [-0.005, { direction: 'down', relative, absolute: [[0, 0.01]], floor: [[0, -0.0125]] }, -0.012],
  [-0.01, { direction: 'down', relative, absolute: [[0, 0.01]], floor: [[0, -0.0125]] }, -0.0125],
])('a spot rate of %d under %j', (rate, spot, expected) => {
  expect(shocked(rate, spot)).toBeCloseTo(expected, 12);
});

test('a shocked curve that converges to a UFR is the one fitted to the shocked quotes, to five decimals', () => {
  const fit = (factor, ufr) =>
    fitCurve(
      {
        type: 'zero',
        compounding: 'annual',
        terms: [19, 20, 30],
        rates: [0.03, 0.031, 0.029].map((r) => r * factor),
      },
      {
        method: 'forward-convergence',
        ufr,
        alpha: 0.11,
        firstSmoothingPoint: 20,
        weights: { 20: 0.4, 30: 0.6 },
      },
    );
  const curve = shockedCurve(fit(1, 0.033), {
    spot: { direction: 'down', relative: [[0, 0.5]], ufrShift: 0.0015 },
  });
  for (const years of [20, 35, 120])
    expect(spotOf(curve, years)).toBeCloseTo(+spotOf(curveFrom(fit(0.5, 0.0315)), years).toFixed(5), 12);
});
