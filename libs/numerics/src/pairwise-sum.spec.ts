import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { PairwiseSum } from '#numerics';

function total(vectors) {
  const sum = new PairwiseSum();
  for (const vector of vectors) sum.add(vector);
  return sum.total();
}

test('the totals of aligned groups add to the same bits as the vectors', () => {
  const vector = fc.integer().map((n) => Float64Array.of(n / 7, 1e9 / (n + 0.5)));
  fc.assert(
    fc.property(fc.array(vector, { maxLength: 100, size: 'max' }), fc.nat(6), (vectors, power) => {
      const groups = [];
      for (let i = 0; i < vectors.length; i += 2 ** power)
        groups.push(total(vectors.slice(i, i + 2 ** power)));
      expect(total(groups)).toEqual(total(vectors));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('keeps no hold on what it is given or gives', () => {
  const sum = new PairwiseSum();
  const vector = new Float64Array(1);
  for (let n = 1; n <= 20; n++) {
    sum.add(vector.fill(n));
    expect([vector[0], sum.total()[0]]).toEqual([n, (n * (n + 1)) / 2]);
    sum.total().fill(NaN);
  }
});

test('refuses vectors of different lengths', () => {
  expect(() => total([new Float64Array(1), new Float64Array(2)])).toThrow('length 2');
});
