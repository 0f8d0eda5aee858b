import { expect, test } from '@jest/globals';
import { blackScholes, policy, runInMemory, specOf } from '../testing/memory.js';

test('a run takes death rates inline, for both sexes', async () => {
  const terms = { termMonths: 24, livingType: 'maturity', livingBase: 101 };
  const { policies } = await runInMemory(
    specOf({
      market: { curve: { flatRate: 0 }, indices: { equity: blackScholes(1e-9) } },
      assumptions: { mortality: { firstAge: 60, rates: [0.05, 0.1], multiplier: 2 } },
      scenarios: { count: 2 },
    }),
    { 'book.csv': [policy(terms), policy({ ...terms, id: 'B', sex: 'F' })] },
  );
  // The guarantee pays 1 to each survivor.
  expect(policies.map(({ claims }) => claims)).toEqual(Array(2).fill(expect.closeTo(0.9 * 0.8, 6)));
});
