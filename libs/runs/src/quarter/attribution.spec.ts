import { expect, test } from '@jest/globals';
import { blackScholes, runInMemory, specOf } from '../testing/memory.js';
import { total } from '../testing/two-quarters.js';

/** Its claim is smooth in the account, so that a few scenarios have a third derivative. */
const PRODUCT = `product: smooth
month: |
  grow
  if last_month:
    exit maturities at 1 paying account + 10000 / account
`;
const hedges = [
  { type: 'put', index: 'a', notional: 80, strike: 1, years: 2 },
  { type: 'future', index: 'b', notional: -20, years: 0.25, rolled: true },
];

async function linesAfter(size) {
  const close = (name, months, [a, b], rate, sigma, changes, files) =>
    runInMemory(
      specOf({
        kind: 'quarter',
        regime: 'solvency2',
        entity: { symmetricAdjustment: 0 },
        greeks: false,
        stresses: [],
        hedges,
        portfolio: name,
        products: [{ file: 'smooth.yaml' }],
        market: { curve: { flatRate: rate }, indices: { a: blackScholes(sigma), b: blackScholes(0.1) } },
        scenarios: { count: 16 },
        ...changes,
      }),
      {
        'smooth.yaml': PRODUCT,
        [name]: `policy_id,sex,age,term_months,fund_a,fund_b\nA,F,${50 + months / 12},${24 - months},${a},${b}`,
        ...files,
      },
    );
  const first = await close('book.csv', 0, [60, 40], 0.03, 0.2);
  const [a, b] = [-0.1 * size, -0.04 * size].map((move) => Math.exp(0.0075 + move));
  const changes = {
    valuationDate: '2026-12-31',
    previous: 'first',
    attribution: true,
    fundPrices: 'prices.csv',
  };
  const files = { first, 'prices.csv': `date,a,b\n2026-09-30,1,1\n2026-12-31,${a},${b}` };
  const { attribution, steps, ownFunds } = (
    await close('next.csv', 3, [60 * a, 40 * b], 0.03 - 0.005 * size, 0.2 + 0.02 * size, changes, files)
  ).figures.analysisOfChange;
  const { bestEstimate, accountValue } = steps.find(({ step }) => step === 'markets');
  const line = (term, index) => attribution.find((each) => each.term === term && each.index === index);
  return { attribution, line, step: bestEstimate - accountValue, ownFunds };
}

test('the residual shrinks as the cube of the move, and the Greeks leave nothing else to explain', async () => {
  const [large, small] = [await linesAfter(0.2), await linesAfter(0.1)];
  for (const figure of ['outgo', 'hedges']) {
    const order = (term, index) =>
      Math.log2(large.line(term, index)[figure] / small.line(term, index)[figure]);
    expect(order('residual')).toBeCloseTo(3, 1);
    expect([order('delta', 'a'), order('vega'), order('rho')]).toEqual(Array(3).fill(expect.closeTo(1, 3)));
    expect([order('gamma', 'a'), order('crossEffects')]).toEqual(Array(2).fill(expect.closeTo(2, 3)));
  }
  expect(large.line('crossGamma').outgo).toBeGreaterThan(10 * Math.abs(large.line('residual').outgo));
  expect(large.line('path').outgo).toBeCloseTo(0, 9);
  expect(total(large.attribution.map(({ outgo }) => outgo))).toBeCloseTo(large.step, 9);
  // The future is on 20 of an index that has fallen 0.8% short of its forward.
  expect(large.line('delta', 'b').hedges).toBeCloseTo(20 * Math.exp(0.0075) * 0.008, 6);
  const [gain] = large.ownFunds.lines.find(({ cause }) => cause === 'hedges').parts;
  expect(gain.amount).toBeCloseTo(total(large.attribution.map((line) => line.hedges)), 9);
});
