// Tiles that between them call every routine of the kernel, for holding one back end to another.
import fc from 'fast-check';
import { createAssumptions, syntheticBook } from '#policy';
import { readProduct } from '#product';
import { DYNAMIC, MAKEHAM, policyWith, syntheticMarket } from './fixtures.js';
import { onShiftedCurve, SLOPED_CURVE, valueOn, withRatesAndTangents } from './markets.js';
import { randomHolder, randomProduct } from './random-products.js';

const ASSUMPTIONS = {
  mortality: MAKEHAM,
  lapse: { rate: 0.05, dynamic: DYNAMIC },
  expenses: { perPolicy: 60, inflation: 0.03 },
};
const { basis, scenarios } = syntheticMarket(ASSUMPTIONS, SLOPED_CURVE);
const set = withRatesAndTangents(scenarios(0, 20, 40));
const longevity = {
  ...basis.assumptionsFor(),
  mortality: createAssumptions({ mortality: { ...MAKEHAM, multiplier: 0.8 } }).mortality,
};

const EVERYTHING = {
  yearly: true,
  drawSize: 2,
  greeks: { tenors: [1, 10], gamma: true },
  variants: [
    { assumptionsFor: () => longevity },
    { indexFactors: [0.6, 1, 1, 1, 1], curve: onShiftedCurve({ basis, set }, () => 0.01).basis.market.curve },
  ],
};

function caseOf(product, policies, more = EVERYTHING) {
  const contract = { product };
  const own = product ? { ...basis, contractFor: () => contract } : basis;
  const groups = { count: 2, of: policies.map((_, i) => i % 2) };
  return () =>
    valueOn(
      { policies, basis: own, set },
      { ...more, groups, flows: product?.flows.map(({ name }) => name) ?? ['deaths'] },
    );
}

const keys = Array.from({ length: 37 }, (_, i) => `${i * i}: ${i}`).join(', ');
const EXTREME_TABLES = readProduct({
  file: 'extreme.yaml',
  text: `product: extreme
columns: { x: {}, kind: { oneOf: [a, b] } }
tables: { few: { 0: 1, 5: 2 }, many: { a: { ${keys} }, b: { 3: 1 } }, line: { interpolate: true, values: { ${keys} } } }
month: |
  grow
  # The largest arguments overflow, and the difference of two infinities is NaN.
  large = x * account * x * month
  credit by_scenario = 1 + abs(few(large) + many(kind, large) + line(-large) + many(kind, large * account - large))
  spend shared = few(x * x * month) + many(kind, -x * x * month) + line(x * month) + line(x * x * month - x * x)
`,
});

/** Each gives a tile's sums. */
export function kernelCases(products) {
  const standard = [...syntheticBook({ count: 19, seed: 'kernels' })]
    .filter(({ labels }) => ['IBRU', 'DBWB'].includes(labels.product))
    .map((policy) => ({ ...policy, termMonths: 40 }));
  const extremes = [0, -1, 1e-320, 35, 1e9, -1e300, 1e300].map((x, i) =>
    policyWith({ terms: { x, kind: 'ab'[i % 2] } }),
  );
  const random = fc.sample(fc.tuple(fc.boolean().chain(randomProduct), randomHolder), {
    seed: 17,
    numRuns: products,
  });
  return [
    ['the standard product', caseOf(undefined, standard)],
    ['extreme arguments of tables', caseOf(EXTREME_TABLES, extremes, {})],
    ...random.map(([product, policy], i) => [`random product ${i + 1}`, caseOf(product, [policy])]),
  ];
}

export const KERNEL_CASES = kernelCases(Number(process.env.HIGHWATER_NATIVE_PRODUCTS ?? 3));
