import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { plainNumber } from './numbers.js';

test('a plain number has the bits that the language gives it', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,10}(\.\d{1,12})?$/, { size: 'large' }), (text) => {
      expect(plainNumber(text, true)).toBe(Number(text) + 0);
    }),
    { seed: 1, numRuns: 3000, examples: [['-0.0'], ['9007199254740993'], ['0.999999999999999']] },
  );
});

test('anything else is left to the full reader', () => {
  for (const text of ['', '-', '.5', '5.', '1.2.3', '+1', '1e3', '1,000', '1-', '1 ', '9'.repeat(400)])
    expect([text, plainNumber(text, true)]).toEqual([text, undefined]);
  expect([plainNumber('1.234', false), plainNumber('1234', false)]).toEqual([undefined, 1234]);
});
