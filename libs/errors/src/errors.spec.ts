import { expect, test } from '@jest/globals';
import { FaultList, suggestion } from '#errors';

test('a fault names the file, row, column and cause', () => {
  const faults = new FaultList('book.csv');
  faults.add({ row: 3, column: 'age', cause: '"old" is not a number' });
  expect(() => faults.throwIfAny()).toThrow('book.csv, row 3, column age: "old" is not a number');
});

test('faults past the first hundred are counted, not listed', () => {
  const faults = new FaultList();
  for (let row = 1; row <= 130; row++) faults.add({ row, cause: 'bad' });
  expect(() => faults.throwIfAny()).toThrow(/row 100: bad\nand 30 more$/);
});

test('a misspelling gets the nearest name, and anything else the list', () => {
  expect(suggestion('valuation_date', ['kind', 'valuationDate'])).toBe('; did you mean "valuationDate"?');
  expect(suggestion('sgima', ['type', 'sigma'])).toBe('; did you mean "sigma"?');
  expect(suggestion('x', ['M', 'F'])).toBe('; expected one of M, F');
});
