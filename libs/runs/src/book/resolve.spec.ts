import { describe, expect, test } from '@jest/globals';
import { blackScholes, policy, resolveInMemory, specOf } from '../testing/memory.js';

const resolve = (changes, files = {}) =>
  resolveInMemory(specOf(changes), { 'book.csv': [policy()], ...files });
const refusal = (changes, files) =>
  resolve(changes, files).then(
    () => 'accepted',
    (error) => (error.name === 'InputError' ? error.message : error),
  );
const holding = (fund, fee) => policy({ holdings: [{ fund, value: 1, fee }] });
const indices = { equity: blackScholes(0.2), bonds: blackScholes(0.05) };

describe('a curve file', () => {
  const euro = { name: 'Euro', terms: [1], rates: [0.03], compounding: 'annual' };
  const files = { c: { date: '2022-12-31', curves: [euro, { name: 'Japan', terms: [1], rates: [0.01] }] } };
  const curve = (choice) => ({ market: { curve: { file: 'c', ...choice } } });

  test('is picked from by name in any case, with a warning about its date', async () => {
    const { basis, warnings } = await resolve(curve({ name: 'EURO' }), files);
    expect(basis.market.curve).toEqual({ terms: [1], rates: [0.03], compounding: 'annual' });
    expect(warnings).toEqual(['The curve in c is dated 2022-12-31, but the valuation date is 2026-09-30.']);
  });

  test('is continuous where nothing says otherwise, and the specification has the last word', async () => {
    expect((await resolve(curve({ name: 'Japan' }), files)).basis.market.curve.compounding).toBe(
      'continuous',
    );
    const { basis, warnings } = await resolve(curve({ compounding: 'continuous' }), {
      c: { curves: [euro] },
    });
    expect(basis.market.curve.compounding).toBe('continuous');
    expect(warnings).toEqual([expect.stringContaining('has annual compounding')]);
  });

  test('is refused with the choices', async () => {
    expect(await refusal({ market: { curve: 'c' } }, files)).toBe(
      'market.curve.name: is required, since c has 2 curves: Euro, Japan',
    );
    expect(await refusal(curve({ name: 'Eur' }), files)).toMatch('did you mean "Euro"?');
  });
});

describe('funds', () => {
  const market = { indices, funds: 'map.csv' };
  const map = (columns, weights = [0.25, 0.75]) => ({
    'map.csv': { indices: columns, funds: [{ name: 'f', weights }] },
  });

  test('are matched to indices by name, or else by position with a warning', async () => {
    const named = await resolve({ market }, map(['Bonds', 'Equity', 'unused'], [0.25, 0.75, 0]));
    expect([named.basis.market.funds.f.weights, named.warnings]).toEqual([{ bonds: 0.25, equity: 0.75 }, []]);
    const placed = await resolve({ market }, map(['1', '2']));
    expect(placed.basis.market.funds.f.weights).toEqual({ equity: 0.25, bonds: 0.75 });
    expect(placed.warnings).toEqual([expect.stringContaining('by position: 1 → equity, 2 → bonds')]);
  });

  test.each([
    [map(['equity', 'bond']), 'map.csv, column bond: the market has no index "bond"; did you mean "bonds"?'],
    [map(['1'], [1]), 'map.csv, column 1: the market has no index "1"; expected one of equity, bonds'],
    [map(['equity', 'Equity']), 'map.csv, column Equity: is a second column for the index "equity"'],
    [map(['equity', 'bonds'], [60, 40]), 'map.csv: fund "f": the weights must sum to 1, not 100'],
  ])('in %j are refused', async (files, message) => {
    expect(await refusal({ market }, files)).toBe(message);
  });

  test('are refused together with a bad correlation matrix', async () => {
    const funds = { bonds: { weights: { equity: 1 } } };
    expect(await refusal({ market: { indices, funds, correlation: [[1]] } })).toMatch(
      /^market.funds.bonds: "bonds" is also the name of an index.*\nmarket.correlation: must be 2 by 2/,
    );
  });

  test('that the market lacks are refused once each, at their first row', async () => {
    expect(await refusal({}, { 'book.csv': [holding('equity'), holding('equty'), holding('equty')] })).toBe(
      'book.csv, row 3, column fund_equty: the market has no fund or index "equty"; did you mean "equity"? (2 rows in all)',
    );
  });

  test("warn only where the book's fee replaces another", async () => {
    const funds = { f: { weights: { equity: 1 }, fee: 0.01 }, g: { weights: { equity: 1 } } };
    const book = [holding('f'), holding('f', 0.01), holding('f', 0.02), holding('g', 0.02)];
    expect((await resolve({ market: { funds } }, { 'book.csv': book })).warnings).toEqual([
      `For 1 policy, the fee of fund "f" in book.csv (first 0.02) replaces the market's 0.01.`,
    ]);
  });
});

describe('mortality', () => {
  const table = { name: 'short', firstAge: 60, rates: [0.1, 0.2] };
  const other = { ...table, rates: [0.1, 1] };
  const files = { one: { table }, two: { bySex: { M: table, F: other } }, men: { bySex: { M: table } } };
  const on = (mortality, ...book) => [{ assumptions: { mortality } }, { ...files, 'book.csv': book }];
  const makeham = { a: 0.01, b: 0, c: 1 };

  test.each([
    ['one', { M: table, F: table, multiplier: 1 }],
    [
      { file: 'two', multiplier: 0.5 },
      { M: table, F: other, multiplier: 0.5 },
    ],
    [
      { M: { makeham }, F: 'two' },
      { M: { makeham }, F: other, multiplier: 1 },
    ],
    [
      { makeham, multiplier: 2 },
      { makeham, multiplier: 2 },
    ],
  ])('%j is resolved', async (mortality, expected) => {
    expect((await resolve(...on(mortality, policy()))).basis.assumptions.mortality).toEqual(expected);
  });

  test('must cover each sex and age in the book', async () => {
    const book = [policy({ ageMonths: 719 }), policy({ ageMonths: 744 }), policy({ sex: 'F' })];
    expect((await refusal(...on('men', ...book))).split('\n')).toEqual([
      'book.csv, row 2, column age: the table "short" has no rate at age 59: it starts at age 60',
      'book.csv, row 3, column age: the table "short" has no rate at age 62: it ends at age 61',
      'book.csv, row 4, column sex: assumptions.mortality has no table for sex F',
    ]);
    expect(await refusal(...on({ F: 'men' }, policy()))).toBe(
      'assumptions.mortality.F: men has no rates for sex F',
    );
  });

  test.each([
    ['two', { termMonths: 24 }, []],
    ['two', { termMonths: 25 }, ['ends at age 61 with a rate of 0.2']],
    ['two', { livingType: 'income' }, ['ends at age 61 with a rate of 0.2']],
    ['two', { termMonths: 25, sex: 'F' }, []],
    ['none', { livingType: 'income' }, ['annuity certain to age 130']],
  ])('%s for %j warns %j', async (mortality, changes, expected) => {
    const { warnings } = await resolve(...on(mortality, policy(changes)));
    expect(warnings).toEqual(expected.map((text) => expect.stringContaining(text)));
  });
});

describe('groups', () => {
  const many = (count) => ({ 'book.csv': Array.from({ length: count }, (_, i) => policy({ id: `P${i}` })) });

  test('are sorted, and a policy without the label has an empty one', async () => {
    const book = [
      policy({ labels: { constructor: 'b' } }),
      policy(),
      policy({ labels: { constructor: 'a' } }),
    ];
    const { basis } = await resolve({ groupBy: ['constructor', 'LIVING_TYPE'] }, { 'book.csv': book });
    expect(basis.grouping.groups).toEqual([
      ['', 'none'],
      ['a', 'none'],
      ['b', 'none'],
    ]);
  });

  test('need known, different columns', async () => {
    expect(await refusal({ groupBy: ['sx', 'sex', 'Sex'] })).toBe(
      'groupBy[0]: policies cannot be grouped by "sx"; did you mean "sex"?\ngroupBy[2]: "Sex" appears twice',
    );
  });

  test('are limited', async () => {
    const groupBy = ['policy_id'];
    expect(await refusal({ groupBy }, many(1000))).toBe('accepted');
    expect(await refusal({ groupBy }, many(1001))).toMatch('more than 1,000 groups');
    expect(await refusal({ groupBy, scenarios: { count: 1e6 } }, many(11))).toMatch('more than 10 groups');
  });

  test('and so are shards', async () => {
    const changes = { scenarios: { count: 1e6 }, shards: { policies: 1, scenarios: 1 } };
    expect(await refusal(changes, many(1792))).toBe(
      'shards: would make 109,375 shards, but the most is 100,000',
    );
  });
});

test('an empty book is refused', async () => {
  expect(await refusal({}, { 'book.csv': [] })).toBe('book.csv: there are no policies');
});

test('contracts that are seldom meant as written get a warning', async () => {
  const warnings = async (terms) =>
    (await resolve({}, { 'book.csv': [policy({ ageMonths: 840, durationMonths: 0, ...terms })] })).warnings;
  const lifetime = { livingType: 'lifetime-withdrawal' };
  const reset = { livingType: 'maturity', livingRule: 'reset', stepYears: 5 };
  expect(await warnings({ ...lifetime, termMonths: 359 })).toEqual([expect.stringMatching(/before age 100/)]);
  expect(await warnings({ ...reset, termMonths: 120 })).toEqual([expect.stringMatching(/pays nothing/)]);
  expect(await warnings({ ...lifetime, termMonths: 360 })).toEqual([]);
  expect(await warnings({ ...reset, termMonths: 108 })).toEqual([]);
});
