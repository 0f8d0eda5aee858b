import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { cholesky, randomStream } from '#numerics';

const gram = (rows) => rows.map((a) => rows.map((b) => a.reduce((sum, x, k) => sum + x * b[k], 0)));

test('factors a matrix of whole numbers exactly', () => {
  const lower = [
    [2, 0, 0],
    [6, 1, 0],
    [-8, 5, 3],
  ];
  expect(cholesky(gram(lower))).toEqual(lower);
});

test('rebuilds matrices of any rank', () => {
  const row = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 6 }), (rows) => {
      const matrix = gram(rows);
      const rebuilt = gram(cholesky(matrix)).flat();
      matrix.flat().forEach((entry, i) => expect(rebuilt[i]).toBeCloseTo(entry, 9));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('accepts singular correlation matrices whose entries are rounded', () => {
  const random = randomStream(1, 'singular', 0);
  const direction = () => {
    const row = [random.normal(), random.normal(), random.normal()];
    return row.map((x) => x / Math.hypot(...row));
  };
  for (let trial = 0; trial < 2000; trial++) {
    const matrix = gram(Array.from({ length: 6 }, direction));
    const rebuilt = gram(cholesky(matrix)).flat();
    expect(Math.max(...matrix.flat().map((entry, i) => Math.abs(rebuilt[i] - entry)))).toBeLessThan(1e-10);
  }
});

test.each([
  [
    [
      [1, 0.9, -0.9],
      [0.9, 1, 0.9],
      [-0.9, 0.9, 1],
    ],
    'is not positive semi-definite: row 3',
  ],
  [
    [
      [1, 1, 0],
      [1, 1, 0.5],
      [0, 0.5, 1],
    ],
    'is not positive semi-definite: row 3',
  ],
  [
    [
      [1, 0.2],
      [0.3, 1],
    ],
    'must be symmetric, but row 1, column 2 is 0.2',
  ],
  [[[1, 0], [0]], 'must be square'],
  [[[NaN]], 'row 1 holds something'],
])('names the bad matrix %j', (matrix, cause) => {
  expect(() => cholesky(matrix, 'rho')).toThrow(`rho: ${cause}`);
});
