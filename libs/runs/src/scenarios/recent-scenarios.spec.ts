import { expect, test } from '@jest/globals';
import { blackScholes, policy, runInMemory, specOf } from '../testing/memory.js';
import { keptBetweenTiles } from './recent-scenarios.js';

test('blocks are made once until there is no room, and again for another run', () => {
  const made = [];
  const source = (first) => (made.push(first), { deflators: { length: 1_500_000 }, levels: [] });
  for (const seed of ['one', 'one', 'other'])
    for (const first of [0, 1, 2])
      keptBetweenTiles(source, { scenarios: { seed }, portfolio: { longestTermMonths: 12 } })(first, 1, 12);
  expect(made).toEqual([0, 1, 2, 2, 0, 1, 2]);
});

test('runs in turn never take each other’s scenarios', async () => {
  // The first band's terms are the shorter.
  const bookOf = (longest) =>
    Array.from({ length: 260 }, (_, i) =>
      policy({ id: `P${i}`, termMonths: i < 256 ? 5 : longest, livingType: 'maturity', livingBase: 100 }),
    );
  const scenarios = { count: 64, seed: 1 };
  const sobol = { ...scenarios, sampling: 'sobol' };
  for (const [changes, longest = 12] of [
    [{}],
    [{ greeks: true }],
    [{}, 24],
    [{ scenarios: { ...scenarios, seed: 2 } }],
    [{}],
    [{ market: { curve: { flatRate: 0.01 } } }],
    [{}],
    [{ market: { indices: { equity: blackScholes(0.3) } } }],
    [{ scenarios: sobol }],
    [{ scenarios: sobol }, 24],
  ]) {
    const [banded, whole] = await Promise.all(
      [256, 512].map((policies) =>
        runInMemory(specOf({ scenarios, ...changes, shards: { policies } }), { 'book.csv': bookOf(longest) }),
      ),
    );
    expect(banded.policies).toEqual(whole.policies);
  }
});
