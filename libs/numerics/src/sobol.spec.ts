import { expect, test } from '@jest/globals';
import { brownianBridge, randomStream, scrambledSobol, SOBOL_DIMENSIONS } from '#numerics';

const coordinate = scrambledSobol(randomStream(1, 'sobol', 0));
const cellsHit = (cellOf) => new Set(Array.from({ length: 256 }, (_, point) => cellOf(point))).size;
const cell = (point, dimension, cells) => Math.floor(cells * coordinate(point, dimension));

test('256 points put one in each 256th of every dimension', () => {
  for (let d = 0; d < SOBOL_DIMENSIONS; d++) expect(cellsHit((point) => cell(point, d, 256))).toBe(256);
});

test('the first two dimensions put one point in each box of any shape', () => {
  for (const across of [2, 16, 64]) {
    expect(cellsHit((point) => `${cell(point, 0, across)} ${cell(point, 1, 256 / across)}`)).toBe(256);
  }
});

test.each([1, 2, 7, 12])('a bridge of %d steps is a rotation whose first normal sets the end', (steps) => {
  const columns = Array.from({ length: steps }, (_, k) => {
    const normals = Float64Array.from({ length: steps }, (_, i) => (i === k ? 1 : 0));
    brownianBridge(steps)(normals);
    return normals;
  });
  columns.forEach((a, i) => {
    columns.forEach((b, j) =>
      expect(a.reduce((sum, x, k) => sum + x * b[k], 0)).toBeCloseTo(i === j ? 1 : 0, 13),
    );
  });
  columns[0].forEach((increment) => expect(increment).toBeCloseTo(1 / Math.sqrt(steps), 14));
});
