import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readScenarios } from '../index.js';
import { sourceOf } from '../testing/read.js';

const HEADER = 'scenario,month,deflator,Equity';
const read = async (rows, header = HEADER) =>
  (await readScenarios(sourceOf([header, ...rows].join('\n')))).content;

test('rows in any order give the same set', async () => {
  const rows = ['2,0,1,100', '2,1,0.9,110', '2,2,0.8,120', '10,0,1,50', '10,1,1.1,40', '10,2,0.7,30'];
  const property = fc.asyncProperty(fc.shuffledSubarray(rows, { minLength: 6 }), async (shuffled) => {
    expect(await read(shuffled)).toEqual({
      count: 2,
      months: 2,
      names: ['2', '10'],
      indices: ['Equity'],
      deflators: Float64Array.of(1, 0.9, 0.8, 1, 1.1, 0.7),
      levels: [Float64Array.of(100, 110, 120, 50, 40, 30)],
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test('a set of many blocks, written month by month', async () => {
  const [count, width] = [100, 241];
  const rows = Array.from({ length: count * width }, (_, r) => {
    const [s, month] = [r % count, Math.floor(r / count)];
    return `${s},${month},1,${s * width + month + 1}`;
  });
  expect((await read(rows)).levels[0].findIndex((level, at) => level !== at + 1)).toBe(-1);
});

test.each([
  [['1,1,1,1'], 'scenario "1" has no row for month 0'],
  [['1,0,1,1', '1,3,1,1'], 'scenario "1" has no row for months 1 to 2'],
  [['1,0,1,1', '1,1,1,1', '2,0,1,1'], 'scenario "2" has no row for month 1'],
  [['1,0,1,1', '1,1,1,1', '1,1,1,2'], 'row 4: month 1 of scenario "1" is repeated from row 3'],
  [['1,0,0.99,1', '1,1,1,1'], 'row 2, column deflator: the deflator at month 0 must be 1'],
  [['1,0,1,1', '1,1,1,0'], 'row 3, column Equity: 0 is not above zero'],
  [['1,0,1,1', '1,1,-1,1'], 'column deflator: -1 is not above zero'],
  [['1,0,1,1', '1,1,1,'], 'a value is required'],
  [['1,0,1,1', '1,0.5,1,1'], 'not a whole month'],
  [['1,0,1,1'], 'no rows after month 0'],
])('%j is refused', (rows, message) => expect(read(rows)).rejects.toThrow(message));

test.each([
  ['scenario,month,equity', 'no deflator column'],
  ['scenario,month,deflator', 'no column of index levels'],
  [`${HEADER},weight`, 'equally likely'],
])('the header %s is refused', (header, message) => expect(read([], header)).rejects.toThrow(message));
