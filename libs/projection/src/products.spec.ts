import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { NumericalError } from '#errors';
import { flatCurve, simulatedScenarios } from '#market';
import { normalCdf } from '#numerics';
import { readProduct, SHIPPED_PRODUCTS, shippedProduct } from '#product';
import { explainPolicy } from './interpreter/explain.js';
import { testProduct } from './interpreter/product-tests.js';
import { openingStates, surrenders } from './interpreter/states.js';
import { valueTile } from './kernel/value-tile.js';
import { basisWith, estimate, jumps, onePath, policyWith } from './testing/fixtures.js';
import { valueOn } from './testing/markets.js';

const productWith = (steps, head = '') =>
  readProduct({
    file: 'mine.yaml',
    text: `product: mine\nmonth: |\n${steps.map((step) => `  ${step}\n`).join('')}${head}`,
  });
const under = (product, basis = basisWith()) => ({ ...basis, contractFor: () => ({ product }) });

describe('a value that is not finite', () => {
  /** The second of two scenarios halves in month 3. */
  const [flat, falling] = [onePath(12), onePath(12, [jumps({ 3: 0.5 })])];
  const both = (name) => Float64Array.from([flat, falling].flatMap((path) => [...name(path)]));
  const set = {
    count: 2,
    months: 12,
    deflators: both((path) => path.deflators),
    levels: [both((path) => path.levels[0])],
  };
  const value = (steps, more) =>
    valueOn(
      {
        policies: [policyWith({ id: 'rich', account: 1000 }), policyWith()],
        basis: under(productWith(steps)),
        set,
      },
      more,
    );

  it.each([
    ['x = min(1, 1 / (account - 50))', 'it divides by zero', 16],
    ['x = max(0, log(account - 60))', 'it takes the logarithm of zero or less', 14],
    ['x = max(0, sqrt(account - 60))', 'it takes the root of a negative number', 14],
    ['x = max(0, (account - 60) ^ 0.5)', 'this power is too large, or is not defined', 29],
    ['x = min(1, exp(50000 / account))', 'this exponential is too large', 14],
    [
      'withdraw x = min(account - 60, 0)',
      'x is negative, which only a charge, a spend or a report can be',
      12,
    ],
  ])(
    'is named with its policy, scenario, month and formula, though a min or max would hide it: %s',
    (step, cause, column) => {
      expect(() => value(['grow', step])).toThrow(
        new NumericalError(
          `policy "A1" has no finite value in scenario 2: in month 3, ${cause} (mine.yaml, line 4, column ${column}: ${step})`,
        ),
      );
    },
  );

  it('is found where every scenario shares it, in an overflow, and under a shock', () => {
    expect(() => value(['grow', 'x = 1 / (month - 5)'])).toThrow(
      /"rich" .* scenario 1: in month 5, it divides by zero/,
    );
    expect(() => value(['grow', 'spend x = account * 1e200 * 1e200'])).toThrow(
      /in month 1, x is Infinity .*line 4/,
    );
    expect(() => value(['grow', 'x = log(account - 30)'], { variants: [{ indexFactors: [0.5] }] })).toThrow(
      /^under a shock, policy "A1" .* scenario 2: in month 3/,
    );
  });

  it('is no fault on the side of a condition that is not taken', () => {
    const steps = [
      'grow',
      'if account > 60:',
      '  spend a = log(account - 60)',
      'spend b = if(account > 50 and 1 / (account - 50) < 1, 1, 0)',
    ];
    const { byScenario } = value(steps, { greeks: { tenors: [1], gamma: true } });
    expect(byScenario.expenses[1]).toBeCloseTo(
      10 * (Math.log(440) + 1) + 2 * (Math.log(940) + Math.log(40) + 2),
      10,
    );
  });
});

describe('tables', () => {
  const keys = Array.from({ length: 40 }, (_, i) => `${10 * i}: ${i + 1}`).join(', ');
  const head = `columns: { x: {} }\ntables: { few: { 0: 1, 10: 2, 390: 40 }, many: { ${keys} }, line: { interpolate: true, values: { ${keys} } } }`;
  const product = productWith(
    [
      'grow',
      ...['few', 'many', 'line'].flatMap((table) => [
        `report ${table}_a = ${table}(x)`,
        `report ${table}_b = ${table}(x * account)`,
      ]),
    ],
    head,
  );

  it.each([
    [-1e300, 1, 1, 1],
    [0, 1, 1, 1],
    [9.999, 1, 1, 1.9999],
    [10, 2, 2, 2],
    [255, 2, 26, 26.5],
    [390, 40, 40, 40],
    [1e308, 40, 40, 40],
  ])('stay within their bounds at %d', (x, ...values) => {
    const policies = [policyWith({ account: 1, termMonths: 1, terms: { x } })];
    const { byFlow } = valueOn(
      { policies, basis: under(product), set: onePath(1) },
      { flows: product.flows.map(({ name }) => name) },
    );
    expect(byFlow.map(([value]) => value)).toEqual(
      values.flatMap((value) => [expect.closeTo(value, 12), expect.closeTo(value, 12)]),
    );
  });
});

it('works dates and counts out just as they are written', () => {
  const product = productWith(
    [
      'grow',
      'if account > 0 * level("equity"):',
      '  n = n + 49',
      'report a = floor(n / 49) == month',
      'report b = floor(month * 49 / 49) == month',
    ],
    'state: { n: 0 }',
  );
  const { byFlow } = valueOn(
    { policies: [policyWith({ termMonths: 200 })], basis: under(product), set: onePath(200) },
    { flows: ['a', 'b'] },
  );
  expect(byFlow.map(([value]) => value)).toEqual([200, 200]);
});

describe('Greeks of a value that jumps', () => {
  const steps = ['grow', 'if last_month and account < 100:', '  credit digital = 1'];
  const [rate, sigma, count] = [0.03, 0.2, 32_768];
  const curve = flatCurve(rate);
  const scenarios = simulatedScenarios({
    seed: 'digital',
    curve,
    indices: [{ name: 'equity', model: { type: 'black-scholes', sigma } }],
  });
  const greeksOf = (product) =>
    valueTile(
      {
        policies: [policyWith()],
        scenarios,
        firstScenario: 0,
        scenarioCount: count,
        greeks: { tenors: [1], gamma: false },
      },
      under(product, basisWith({ curve })),
    ).greeks;
  const price = (move, volatility, r) =>
    Math.exp(-r) * normalCdf(-(move + r - volatility ** 2 / 2) / volatility);

  it('are those of a digital put, by central differences', () => {
    const product = productWith(steps);
    expect(product.jump).toEqual({ line: 4, column: 29 });
    const greeks = greeksOf(product);
    const exact = {
      delta: (price(1e-5, sigma, rate) - price(-1e-5, sigma, rate)) / 2e-5,
      vega: (price(0, sigma + 1e-5, rate) - price(0, sigma - 1e-5, rate)) / 2e-5,
      rho: (price(0, sigma, rate + 1e-5) - price(0, sigma, rate - 1e-5)) / 2e-5,
    };
    for (const [greek, value] of Object.entries(exact)) {
      const { mean, standardError } = estimate([...greeks[greek][0].byScenario]);
      expect(Math.abs(mean - value)).toBeLessThan(4 * standardError);
      expect(standardError).toBeLessThan(Math.abs(value) / 8);
    }
  });

  it('are missed by the adjoint, if the product wrongly declares itself continuous', () => {
    expect(greeksOf(productWith(steps, 'continuous: true')).delta[0].byPolicy[0]).toBeCloseTo(0, 9);
  });
});

describe('at the valuation date', () => {
  const head = [
    'tables: { penalty: { 1: 0.06, 2: 0.04 } }',
    'state: { floor_amount: 0.5 * account + age }',
    'surrenderValue: max(account * (1 - penalty(policy_year)), floor_amount)',
    'surrenderable: age < 70',
  ].join('\n');
  const basis = under(productWith(['grow'], head));

  it("a surrender is paid in the first month's policy year, on the shocked account and the unshocked state", () => {
    expect(surrenders(basis)(policyWith({ durationMonths: 11 }))).toEqual({
      value: 94,
      account: 100,
      expense: 0,
    });
    expect(surrenders(basis)(policyWith({ durationMonths: 12 }))).toEqual({
      value: 96,
      account: 100,
      expense: 0,
    });
    expect(surrenders(basis, { indexFactors: [0.5] })(policyWith())).toEqual({
      value: 90,
      account: 50,
      expense: 0,
    });
    expect(surrenders(basis)(policyWith({ ageMonths: 840 }))).toBeUndefined();
    expect(surrenders(basisWith())(policyWith({ account: 0, surrenderFloor: 10 }))).toBeUndefined();
  });

  it('states open by their formulas', () => {
    expect(openingStates(basis)(policyWith())).toEqual({ floor_amount: 90 });
  });
});

it('explains every named value, and leaves out one that a month does not set', () => {
  const product = productWith(
    [
      'receive premiums = 10',
      'grow',
      'is_large = account > 115',
      'if is_large:',
      '  excess = account - 115',
      '  paid = paid + excess',
    ],
    'state: { paid: 1 }',
  );
  const { months } = explainPolicy(policyWith({ termMonths: 2, count: 3 }), under(product), onePath(2), 0);
  expect(months.map(({ values, flows, accountValue }) => ({ values, flows, accountValue }))).toEqual([
    { values: { paid: 1, is_large: 0 }, flows: { premiums: 30 }, accountValue: 110 },
    { values: { paid: 6, is_large: 1, excess: 5 }, flows: { premiums: 30 }, accountValue: 120 },
  ]);
});

it('values a book of several products, whose flows add by name', () => {
  const product = productWith(['grow', 'spend administration = 2', 'spend other = 1']);
  const usual = basisWith({ expenses: { perPolicy: 12, inflation: 0 } });
  const basis = {
    ...usual,
    contractFor: ({ id }) => ({ product: id === 'own' ? product : shippedProduct('standard') }),
  };
  const policies = [policyWith({ id: 'own' }), policyWith()];
  const { byFlow, byPolicy } = valueOn(
    { policies, basis, set: onePath(12) },
    { flows: ['administration', 'maturities'] },
  );
  expect([...byPolicy.expenses]).toEqual([36, 12]);
  expect(byFlow.map(([value]) => value)).toEqual([36, 100]);
});

it('compiles the largest product that the limits allow', () => {
  const states = Array.from({ length: 64 }, (_, i) => `s${i}`);
  const steps = Array.from(
    { length: 480 },
    (_, i) => `${states[i % 64]} = max(${states[(i + 1) % 64]}, (1 + account / 1e3) ^ 0.5, ${i / 1000})`,
  );
  const product = productWith(
    ['grow', ...steps, 'credit x = s0'],
    `state: { ${states.map((name) => `${name}: 0`).join(', ')} }`,
  );
  const [policy, basis, set] = [policyWith({ termMonths: 3 }), under(product), onePath(3)];
  const { byPolicy } = valueOn({ policies: [policy], basis, set }, { greeks: { tenors: [1], gamma: false } });
  expect(byPolicy.claims[0]).toBe(explainPolicy(policy, basis, set, 0).totals.claims);
  expect(byPolicy.claims[0]).toBeCloseTo(3.148, 3);
});

describe("a product's own tests", () => {
  it.each(SHIPPED_PRODUCTS)('pass for %s', (name) => {
    const outcomes = testProduct(shippedProduct(name));
    expect(outcomes.length).toBeGreaterThan(0);
    expect(outcomes.flatMap(({ failures }) => failures)).toEqual([]);
  });

  it("pass for the manual's first products", () => {
    const page = readFileSync(new URL('../../../docs/products.md', import.meta.url), 'utf8');
    const texts = [...page.matchAll(/```yaml\n(product:.*?)```/gs)].map(([, text]) => text);
    const outcomes = texts.map((text) => testProduct(readProduct({ file: 'saver.yaml', text })));
    expect(outcomes).toMatchObject([[], [{ failures: [] }]]);
    const misspelt = { file: 'saver.yaml', text: texts[0].replace('= premium', '= premum') };
    expect(() => readProduct(misspelt)).toThrow(/```text\n(.*)\n/.exec(page)[1].replace('line', 'row'));
  });

  it('fail on a wrong figure, and on a name that the product lacks', () => {
    const test = (policy, figure) =>
      `  - { about: a case, policy: { ${policy} }, interest: 0.1, expect: { ${figure} } }`;
    const tests = [
      test('cost: 11', 'costs: 10'),
      test('cost: 11', 'costs: 11'),
      test('cost: 1', 'cots: 1'),
      test('', 'costs: 1'),
    ];
    const product = productWith(
      ['grow', 'spend costs = cost * last_month'],
      `columns: { cost: {} }\ntests:\n${tests.join('\n')}`,
    );
    expect(testProduct(product).map(({ failures }) => failures)).toEqual([
      [],
      ['costs is 10, not 11'],
      ['"cots" is not a flow or a total; did you mean "costs"?'],
      ['policy "test" has no cost, which its product mine requires'],
    ]);
  });
});
