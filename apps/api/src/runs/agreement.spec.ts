import { expect, test } from '@jest/globals';
import { disagreeingFigures, disagreeingRows } from './agreement.js';

const result = ({ value = 5e6, rest = 2e-8, rate = 0.02, passed = true, ratio = null } = {}) => ({
  method: 'one kernel',
  totals: { accountValue: 1e8, guaranteeValue: value, ratio },
  evidence: { passed, tests: [{ test: 'yield', rate }], largest: 1e8 },
  change: {
    opening: { bestEstimate: 1e8 },
    steps: [
      { step: 'time', bestEstimate: 4e5 },
      { step: 'unexplained', bestEstimate: rest },
    ],
  },
  series: [1, 2],
});
const paths = (after) => [...disagreeingFigures(result(), after)].map(({ path }) => path);

test.each([
  [{ value: 5e6 * (1 + 0.9e-9) }, []],
  [{ value: 5e6 * (1 + 1.1e-9) }, ['totals.guaranteeValue']],
  [{ rest: -3e-8 }, []],
  [{ rest: 0.001 }, ['change.steps.1.bestEstimate']],
  [{ rate: 0.02 + 1e-10 }, ['evidence.tests.0.rate']],
  [{ passed: false }, ['evidence.passed']],
  [{ ratio: 0 }, ['totals.ratio']],
  [{ value: null }, ['totals.guaranteeValue']],
])('%j disagrees in %j', (change, expected) => expect(paths(result(change))).toEqual(expected));

test('only a gamma is allowed the rounding of a second difference', () => {
  const greeks = (by) => ({ greeks: { delta: { a: 1e7, b: 10 + by }, gamma: { a: 1e7, b: 10 + by } } });
  const missed = (by) => [...disagreeingFigures(greeks(0), greeks(by))].map(({ path }) => path);
  expect([missed(1e-4), missed(1e-2)]).toEqual([['greeks.delta.b'], ['greeks.delta.b', 'greeks.gamma.b']]);
});

test('new fields, new entries and other wording agree; a lost figure or a longer series does not', () => {
  const later = { ...result(), method: 'another', flows: { premiums: 7 } };
  later.change.steps.splice(1, 0, { step: 'engine', bestEstimate: 9 });
  expect(paths(later)).toEqual([]);
  expect(paths({ ...result(), change: { ...later.change, steps: [later.change.steps[2]] } })).toEqual([
    'change.steps.0.bestEstimate',
  ]);
  expect(paths({ ...result(), totals: undefined })).toHaveLength(3);
  expect(paths({ ...result(), series: [1, 2, 3] })).toEqual(['series.length']);
});

const table = (columns, rows) => ({
  columns,
  batches: Object.entries(rows).map(([id, figures]) => [{ id, figures }]),
});

test.each([
  ['columns are added and moved', ['new', 'loss', 'value'], { A: [1, 1e-9, 1e7], B: [1, 1, 10] }, []],
  [
    'a small policy moves beside a large one',
    ['value', 'loss'],
    { A: [1e7, 0], B: [10 + 1e-7, 1] },
    ['B.value'],
  ],
  ['a column is lost', ['value'], { A: [1e7], B: [10] }, ['columns']],
  ['a row is lost', ['value', 'loss'], { A: [1e7, 0] }, ['id']],
  ['a row is added', ['value', 'loss'], { A: [1e7, 0], B: [10, 1], C: [0, 0] }, ['id']],
])('rows, where %s', async (_, columns, rows, expected) => {
  const before = table(['value', 'loss'], { A: [1e7, 0], B: [10, 1] });
  const found = [];
  for await (const { path } of disagreeingRows('policies', before, table(columns, rows))) found.push(path);
  expect(found).toEqual(expected.map((path) => `policies.${path}`));
});
