import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { ageInMonths, POLICY_DEFAULTS, SYNTHETIC_MARKET, syntheticBook } from '#policy';
import { csvLine, portfolioCsv } from '../index.js';
import { readBook } from '../testing/read.js';

const readBack = async (book, layout) =>
  (await readBook([...portfolioCsv(book, layout)].join(''))).book.map(({ row, ...policy }) => policy);

test('numbers stay numbers and text stays text', () => {
  expect(csvLine([-1.5, 0.1 + 0.2, 1e21, '-1.5', '=A1', ' @x', "'+1", 'a;=b', 'say "hi"', "O'Neil"])).toBe(
    `-1.5,0.30000000000000004,1e+21,'-1.5,'=A1,' @x,''+1,"a;=b","say ""hi""",O'Neil\n`,
  );
});

test('a synthetic book reads back equal', async () => {
  const book = [...syntheticBook({ count: 190, seed: 'round trip' })];
  expect(await readBack(book, { funds: Object.keys(SYNTHETIC_MARKET.funds), labels: ['product'] })).toEqual(
    book,
  );
});

test('awkward text and numbers read back equal', async () => {
  const text = fc
    .string({ unit: fc.constantFrom(...`a0é'"=+-@,;. `), minLength: 1 })
    .filter((s) => s === s.trim());
  const money = fc.oneof(fc.double({ min: 1e-9, max: 1e15, noNaN: true }), fc.constant(1.234));
  const fee = fc.double({ min: 0, max: 0.99, noNaN: true });
  const policy = fc.record({
    id: text,
    ageMonths: fc.double({ min: 0, max: 120, noNaN: true }).map(ageInMonths),
    holdings: fc.tuple(
      fc.oneof(
        fc.record({ fund: fc.constant(null), value: money }),
        fc.record({ fund: fc.constant('US_large'), value: money, fee }),
      ),
    ),
    rollupCap: fc.oneof(money, fc.constant(Infinity)),
    accumulationMonths: fc.subarray([1, 12, 23]),
    riderFee: fee,
    labels: fc.record({ '=note': text }),
  });
  const property = fc.asyncProperty(
    fc.uniqueArray(policy, { minLength: 1, selector: ({ id }) => id }),
    async (parts) => {
      const book = parts.map((part) => ({ ...POLICY_DEFAULTS, sex: 'F', termMonths: 24, ...part }));
      expect(await readBack(book, { funds: ['US_large'], labels: ['=note'], fundFees: true })).toEqual(book);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('money is never left out for want of a column', () => {
  expect(() => [...portfolioCsv(syntheticBook({ count: 1, seed: 1 }), { funds: [], labels: [] })]).toThrow(
    'no column',
  );
});
