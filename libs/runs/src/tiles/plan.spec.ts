import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { planTiles } from './plan.js';

const TERM = 180;
const planOf = (policies, count, shards) =>
  planTiles(
    {
      portfolio: { reading: 'book', policies, policyMonths: policies * TERM, longestTermMonths: 2 * TERM },
      market: { indices: Array(5).fill({}) },
      scenarios: { count, drawSize: 1 },
      shards,
    },
    1,
  );

test('a small run is one shard', () => {
  expect(planOf(300, 100)).toMatchObject([
    { label: 'policies 1–300 × scenarios 1–100', reads: [{ reading: 'book', first: 0, count: 2 }] },
  ]);
});

test('a large book is cut by policies while its scenarios can be kept, and by scenarios beyond that', () => {
  expect(planOf(190_000, 1000)[0].task).toMatchObject({ policyCount: 4096, scenarioCount: 1000 });
  expect(planOf(190_000, 1024)[0].task).toMatchObject({ policyCount: 4096, scenarioCount: 1024 });
  expect(planOf(190_000, 10_000)[0].task).toMatchObject({ policyCount: 8192, scenarioCount: 1024 });
});

test('one size may be asked for alone', () => {
  expect(planOf(10_000, 1000, { policies: 600 })[0].task.policyCount).toBe(1024);
  expect(planOf(10_000, 1000, { scenarios: 100 })[0].task.scenarioCount).toBe(128);
});

test('tiles cover the run, are bounded in their work, and are at least eight unless the run is small', () => {
  const size = (most) => fc.integer({ min: 0, max: 1000 }).map((i) => Math.round(most ** (i / 1000)));
  fc.assert(
    fc.property(size(200_000), size(20_000), (policies, scenarios) => {
      const cells = planOf(policies, scenarios).map(({ task }) => task.policyCount * task.scenarioCount);
      expect(cells.reduce((sum, count) => sum + count)).toBe(policies * scenarios);
      expect(Math.max(...cells) * TERM).toBeLessThanOrEqual(2400e6);
      if (policies * scenarios * TERM > 300e6) expect(cells.length).toBeGreaterThanOrEqual(8);
    }),
    { seed: 1, numRuns: 300 },
  );
});
