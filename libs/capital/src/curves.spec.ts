import { describe, expect, test } from '@jest/globals';
import { adjustedCurve, curveFrom, fitCurve, shockedCurve, withAdjustmentOf } from '#market';
import { adjustmentRate, prescribedShocks, regimeNamed, Rules } from './index.js';

const spotOf = (curve, years) => 100 * (curve.discount(years) ** (-1 / years) - 1);

// The inputs and cell values of EIOPA's workbook of 19 May 2026, from open-source-modelling/EIOPA_constant_forward_methodology.
describe('the shocked curves of 2027', () => {
  const terms = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 20, 25, 30, 40, 50];
  // prettier-ignore
  const rates = [
    2.176, 2.2621, 2.3795, 2.48, 2.569, 2.651, 2.732, 2.8, 2.8631, 2.927, 2.979, 3.027, 3.0779, 3.143, 3.233, 3.25, 3.2431, 3.206, 3.131,
  ].map((percent) => percent / 100);
  const weights = { 20: 0.33, 25: 0.12, 30: 0.48, 40: 0.04, 50: 0.03 };
  const basic = fitCurve(
    { type: 'zero', compounding: 'annual', terms, rates, creditRiskAdjustment: 0.001 },
    { method: 'forward-convergence', ufr: 0.033, alpha: 0.11, firstSmoothingPoint: 20, weights },
  );
  const shockOf = (direction, convergesToUfr = true) =>
    prescribedShocks(
      new Rules(regimeNamed('solvency2-2027')),
      {},
      { indices: [], hedges: [], currencies: [], convergesToUfr },
    ).find(({ key }) => key === `interest.${direction}`).shock.curve;

  /** The rate that an LLFR gives, with the curve's own rate at 20 years. */
  function extrapolated(twenty, llfr, ufr, years) {
    const [omega, h] = [Math.log1p(ufr), years - 20];
    const tail = omega * h + ((llfr - omega) * -Math.expm1(-0.11 * h)) / 0.11;
    return 100 * Math.expm1((20 * Math.log1p(twenty) + tail) / years);
  }
  const CASES = [
    [
      'up',
      0.03133 * 1.25 + 0.0088,
      0.0345,
      0.04008083326240101,
      0.04120093017484616,
      [5.482, 4.761, 4.4756, 4.2507, 3.9927],
    ],
    [
      'down',
      0.03133 * 0.5 - 0.005,
      0.0315,
      0.009993603597301537,
      0.01111370050974669,
      [-0.288, 1.0689, 1.3248, 1.6701, 2.129],
    ],
  ];

  test.each(CASES)('%s meets the workbook', (direction, twenty, ufr, llfr, _withAdjustment, published) => {
    const curve = shockedCurve(basic, shockOf(direction));
    [1, 21, 30, 40, 60].forEach((years, i) =>
      expect(Math.abs(spotOf(curve, years) - published[i])).toBeLessThan(0.00055),
    );
    for (let years = 21; years <= 150; years++)
      expect(spotOf(curve, years)).toBeCloseTo(+extrapolated(twenty, llfr, ufr, years).toFixed(3), 10);
  });

  test.each(CASES)(
    '%s meets it with an adjustment of 34 basis points',
    (direction, twenty, ufr, _llfr, llfr) => {
      const shock = shockOf(direction);
      const curve = withAdjustmentOf(
        curveFrom(adjustedCurve(basic, 0.0034)),
        curveFrom(basic),
        shockedCurve(basic, shock),
        shock,
      );
      for (const years of [21, 30, 60, 150])
        expect(
          Math.abs(spotOf(curve, years) - extrapolated((1 + twenty) * 1.0034 - 1, llfr, ufr, years)),
        ).toBeLessThan(0.00051);
    },
  );

  test('published spot rates are extrapolated again, and come within two basis points', () => {
    const years = Array.from({ length: 150 }, (_, i) => i + 1);
    const published = {
      terms: years,
      rates: years.map((term) => spotOf(curveFrom(basic), term) / 100),
      compounding: 'annual',
    };
    for (const direction of ['up', 'down']) {
      const [found, exact] = [
        shockedCurve(published, shockOf(direction, false)),
        shockedCurve(basic, shockOf(direction)),
      ];
      for (const term of [10, 30, 40, 100])
        expect(Math.abs(spotOf(found, term) - spotOf(exact, term))).toBeLessThan(0.02);
    }
    // Beyond 20 years the published rates are not the liquid ones, so the workbook's figure cannot be met exactly.
    expect(Math.abs(spotOf(shockedCurve(published, shockOf('down', false)), 40) - 1.67)).toBeLessThan(0.01);
  });

  test('the floor comes last, and does not enter the extrapolation', () => {
    const low = fitCurve(
      { type: 'zero', compounding: 'annual', terms: [15, 20], rates: [-0.008, -0.008] },
      { method: 'forward-convergence', ufr: 0.033, alpha: 0.11, firstSmoothingPoint: 20, weights: { 20: 1 } },
    );
    const [fifteen, twenty] = [-0.008 * 0.55 - 0.0057, -0.008 * 0.5 - 0.005];
    const llfr = (20 * Math.log1p(twenty) - 15 * Math.log1p(fifteen)) / 5;
    const curve = shockedCurve(low, shockOf('down'));
    expect(spotOf(curve, 20)).toBeCloseTo(-0.893, 10);
    expect(spotOf(curve, 40)).toBeCloseTo(+extrapolated(twenty, llfr, 0.0315, 40).toFixed(3), 10);
  });
});

test.each([
  [{ riskCorrectedSpread: 0.003 }, 0.002],
  [{ riskCorrectedSpread: 0.005, sensitivityRatio: 0.8 }, 0.0034],
  [{ riskCorrectedSpread: 0.005, sensitivityRatio: { assets: 9, bestEstimate: -1 } }, 0.0043],
  [{ riskCorrectedSpread: 0.005, sensitivityRatio: { assets: 2, bestEstimate: 5 }, factor: 0.5 }, 0.0009],
  // 0.85 × (50 + (150 − 65) × (75 − 60) / 30) basis points.
  [
    {
      riskCorrectedSpread: 0.005,
      sensitivityRatio: 1,
      country: { riskCorrectedSpread: 0.015, debtShare: 0.5 },
    },
    0.0079,
  ],
])('the volatility adjustment of %j', (given, rate) => expect(adjustmentRate(given)).toBe(rate));
