// These hashes say nothing of whether a figure is right. They catch a change that would stop past runs from replaying.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { syntheticBook } from '#policy';
import { CORRECTIONS, ENGINE_VERSION, correctionsBetween, runKind, syntheticSpec } from '#runs';
import { hedgingSpec, put } from './testing/hedging.js';
import { runInMemory } from './testing/memory.js';

const book = { portfolio: 'book.csv', policies: 38, seed: '1' };
const scenarios = { count: 16, seed: 1 };
const valuation = { ...syntheticSpec('valuation', book), scenarios };
const prices = Array.from({ length: 200 }, (_, i) => 100 + i + ((i * i * i) % 23));
const files = {
  'book.csv': [...syntheticBook({ count: book.policies, seed: book.seed })],
  'puts.csv': [put({ termMonths: 24 })],
  prices: {
    prices,
    dates: prices.map((_, i) => new Date(Date.UTC(2000, i, 1)).toISOString().slice(0, 10)),
    rows: prices.map((_, i) => i + 2),
  },
};

const SPECS = {
  valuation: { ...valuation, greeks: true, cashFlows: true },
  stress: { ...valuation, kind: 'stress', stresses: ['crash', { name: 'Fewer lapses', lapse: -0.5 }] },
  quarter: { ...syntheticSpec('quarter', book), scenarios },
  calibration: {
    kind: 'calibration',
    history: 'prices',
    models: ['merton', { type: 'variance-gamma', method: 'moments' }],
  },
  hedging: hedgingSpec(
    { delta: { type: 'delta', rebalancesPerYear: 12 } },
    {
      portfolio: 'puts.csv',
      paths: 16,
      index: {
        model: { type: 'merton', sigma: 0.2, lambda: 1, jumpMean: -0.1, jumpSd: 0.05 },
        expectedReturn: 0.07,
      },
    },
  ),
};

/** If one changes, raise ENGINE_VERSION and run `npm run renew:hashes`. */
const HASHES = new URL('./engine-hashes.json', import.meta.url);

test.each(Object.keys(SPECS))('a %s gives the bits of its engine version', async (kind) => {
  const { figures, policies, scenarios } = await runInMemory(SPECS[kind], files);
  const hash = createHash('sha256')
    .update(JSON.stringify([figures, policies, scenarios]))
    .digest('hex')
    .slice(0, 16);
  const hashes = JSON.parse(readFileSync(HASHES, 'utf8'));
  if (process.env.HIGHWATER_RENEW_HASHES) {
    hashes[ENGINE_VERSION] = { ...hashes[ENGINE_VERSION], [kind]: hash };
    writeFileSync(HASHES, `${JSON.stringify(hashes, null, 2)}\n`);
  }
  expect(hash).toBe(hashes[ENGINE_VERSION][kind]);
});

test('the corrections between two engines are those that only one of them has', () => {
  const list = [{ engine: '3' }, { engine: '4', kinds: ['hedging'] }, { engine: '10' }];
  const between = (engines, kind) => correctionsBetween(engines, kind, list).map(({ engine }) => engine);
  expect(between(['2', '4'], 'hedging')).toEqual(['3', '4']);
  expect(between(['10', '3'], 'valuation')).toEqual(['10']);
  expect(between(['3', '3'], 'valuation')).toEqual([]);
  for (const { engine, kinds = [] } of CORRECTIONS) {
    expect(Number(engine)).toBeLessThanOrEqual(Number(ENGINE_VERSION));
    kinds.forEach(runKind);
  }
});
