import { expect, test } from '@jest/globals';
import { blackScholes, policy, runInMemory, specOf } from '../testing/memory.js';

const market = {
  indices: { a: blackScholes(0.2), b: blackScholes(0.2) },
  correlation: [
    [1, 1],
    [1, 1],
  ],
};
const split = (a, b) => [
  { fund: 'a', value: a },
  { fund: 'b', value: b },
];
const value = async (row, changes) =>
  (
    await runInMemory(
      specOf({
        market,
        scenarios: { count: 8192, sampling: 'sobol' },
        greeks: { balanceSheet: true, tenors: [1, 5] },
        ...changes,
      }),
      {
        'book.csv': [
          policy({
            termMonths: 12,
            livingType: 'maturity',
            livingBase: 100,
            holdings: split(60, 40),
            ...row,
          }),
        ],
      },
    )
  ).figures;

test('a put on two indices that move as one has the Greeks of Black and Scholes, shared between them', async () => {
  const { bestEstimate, ownFunds, guaranteeValue } = (await value()).balanceSheetGreeks;
  // d1 = 0.25, N(−d1) = 0.401294, n(d1) = 0.386668 and N(−d2) = 0.480061.
  const [delta, gamma, vega, rho] = [-40.1294, 38.6668 / 0.2, 38.6668, -48.0061 * Math.exp(-0.03)];
  for (const [read, exact] of [
    [(of) => of.delta.a, 60 + 0.6 * delta],
    [(of) => of.conventionalGamma.b, 0.16 * gamma],
    [(of) => of.gamma.a, 0.36 * gamma + 60 + 0.6 * delta],
    [(of) => of.crossGamma.a.b, 0.24 * gamma],
    [(of) => of.vega.b, 0.4 * vega],
    [(of) => of.rho[1], rho],
  ]) {
    expect(Math.abs(read(bestEstimate) - exact)).toBeLessThan(4 * read(bestEstimate.standardErrors));
    expect(read(bestEstimate.standardErrors)).toBeLessThan(0.05 * Math.abs(exact));
  }
  expect(ownFunds.delta.a).toBeCloseTo(-guaranteeValue.delta.a, 9);
});

test('fees count in the best estimate, hedges in own funds, and each point of a grid has its own Greeks', async () => {
  const hedges = [{ type: 'future', index: 'a', notional: -25, years: 1 }];
  const few = { kind: 'stress', scenarios: { count: 64 }, hedges };
  const greeks = { underStresses: true, tenors: [1, 5] };
  const row = { baseFee: 0.02, riderFee: 0.01 };
  const base = await value(row, { ...few, greeks, grid: { equity: [-0.2], rates: [0.01] } });
  const { ownFunds, bestEstimate, hedges: ofHedges } = base.balanceSheetGreeks;
  expect(ofHedges.delta).toEqual({ a: expect.closeTo(-25, 9), b: 0 });
  expect(ownFunds.delta.a).toBeCloseTo(60 - 25 - bestEstimate.delta.a, 9);
  const moved = await value(
    { ...row, holdings: split(48, 32) },
    { scenarios: { count: 64 }, market: { ...market, curve: { flatRate: 0.04 } } },
  );
  const [found, expected] = [base.stresses[0], moved].map((of) => of.balanceSheetGreeks.bestEstimate);
  for (const read of [(of) => of.delta.b, (of) => of.crossGamma.b.a, (of) => of.vega.a, (of) => of.rho[1]])
    expect(read(found)).toBeCloseTo(read(expected), 6);
});
