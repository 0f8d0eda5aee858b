import { expect, test } from '@jest/globals';
import { fileSource, readCurves } from '#formats';
import { adjustedCurve, curveFrom, fitCurve } from '#market';
import { capitalOf, guarantee } from '../libs/runs/src/testing/capital.js';
import { describeWithPublicData, publicFile } from './support/public-data.js';

describeWithPublicData("EIOPA's euro curves of 31 December 2022", () => {
  const read = async () =>
    (await readCurves(fileSource(publicFile('curves/EIOPA_RFR_20221231_Term_Structures.xlsx')))).content;

  test('19 basis points on the basic curve give the published one with the adjustment', async () => {
    const { curves } = await read();
    const [basic, published] = ['Euro', 'Euro with VA'].map((name) =>
      curves.find((curve) => curve.name === name),
    );
    const fitted = fitCurve(
      { ...basic, type: 'zero' },
      { method: 'smith-wilson', ufr: 0.0345, lastLiquidPoint: 20 },
    );
    const curve = curveFrom(adjustedCurve(fitted, 0.0019));
    // The published rates are rounded to a tenth of a basis point, and the extrapolation carries that on.
    published.terms.forEach((term, i) =>
      expect(Math.abs(curve.discount(term) ** (-1 / term) - 1 - published.rates[i])).toBeLessThan(1e-4),
    );
  });

  test('naming the curve with the adjustment raises own funds', async () => {
    const files = { 'eiopa.xlsx': await read() };
    const [without, adjusted] = await Promise.all(
      ['Euro', 'Euro with VA'].map((name) =>
        capitalOf(
          {
            valuationDate: '2022-12-31',
            market: {
              curve: { file: 'eiopa.xlsx', name },
              indices: { eq: { model: { type: 'black-scholes', sigma: 0.2 } } },
            },
            scenarios: { count: 2000, seed: 'a', sampling: 'antithetic' },
            hedges: [{ type: 'swap', side: 'receiver', notional: 100_000, rate: 0.031, years: 10 }],
          },
          [guarantee()],
          files,
        ),
      ),
    );
    // Only the best estimate moves, by 436.
    expect(adjusted.ownFunds.total - without.ownFunds.total).toBeCloseTo(436, -1);
    expect([adjusted.ownFunds.hedges, adjusted.riskMargin]).toEqual([
      without.ownFunds.hedges,
      expect.closeTo(without.riskMargin, 6),
    ]);
  });
});
