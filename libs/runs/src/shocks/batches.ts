// Cases are valued in batches, so that neither a shard nor the join holds more than one batch at a time.
import { planTiles, type TileTask } from '../tiles/plan.js';
import type { Shard } from '../tiles/shard.js';
import { plan as planValuation, type ValuationTask } from '../values/plan.js';
import type { Case, ShockBasis } from './basis.js';

/** A tile of one batch. With no `cases`, the valuation's own task. */
export type CaseTask = ValuationTask | BatchTask;
export interface BatchTask extends TileTask {
  /** Places in the run's list of cases. */
  readonly cases: readonly number[];
  /** Whether the tile is also one of the valuation's. */
  readonly withValuation: boolean;
}

/** In plain valuations. */
const LARGEST_BATCH = 16;
const REWEIGHTING = 0.2;

/** JSON that does not depend on the order of keys, which the store does not keep. */
export const keyOf = (value: unknown): string =>
  JSON.stringify(value ?? null, (_key, entry: unknown) =>
    entry && typeof entry === 'object' && !Array.isArray(entry)
      ? Object.fromEntries(Object.entries(entry).sort(([a], [b]) => (a < b ? -1 : 1)))
      : entry,
  );

/** Cases with the same key share a tile of the kernel. */
export const tileKey = ({ models, volatilities, rateVolatility, massLapse }: Case): string =>
  keyOf([models, volatilities, rateVolatility, massLapse]);

/** Cases with the same key share the projection of accounts. */
const projectionKey = (shock: Case): string =>
  tileKey(shock) +
  keyOf([shock.curve, shock.levels, shock.currencies, shock.spread, shock.assumptions?.lapse]);

function costOf(cases: readonly Case[]): number {
  const others = (key: (shock: Case) => string): number => new Set([{}, ...cases].map(key)).size - 1;
  return others(projectionKey) + others(tileKey) / 2 + REWEIGHTING * cases.length;
}

function batchesOf(cases: readonly Case[], places: readonly number[]): number[][] {
  const keys = cases.map(projectionKey);
  const batches: number[][] = [];
  for (const place of places.toSorted((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : a - b))) {
    const last = batches.at(-1);
    if (last && costOf([...last, place].map((i) => cases[i])) <= LARGEST_BATCH) last.push(place);
    else batches.push([place]);
  }
  return batches;
}

/** With `withValuation`, the valuation's shards come first, and carry the cases that are kept by policy. */
export function planCases(
  basis: ShockBasis,
  cases: readonly Case[],
  withValuation: boolean,
): Shard<CaseTask>[] {
  const riding = [...cases.keys()].filter((place) => withValuation && cases[place].byPolicy);
  const apart = [...cases.keys()].filter((place) => !riding.includes(place));
  const cost = (places: readonly number[]): number => costOf(places.map((place) => cases[place]));
  const valuation = withValuation ? planValuation(basis, cost(riding)) : [];
  return [
    ...valuation.map((shard) =>
      'evidence' in shard.task ? shard : { ...shard, task: { ...shard.task, cases: riding, withValuation } },
    ),
    ...batchesOf(cases, apart).flatMap((batch, i) =>
      planTiles({ ...basis, grouping: undefined }, 1, cost(batch)).map((shard) => ({
        ...shard,
        label: `batch ${i + 1} of shocks: ${shard.label}`,
        task: { ...shard.task, cases: batch, withValuation: false },
      })),
    ),
  ];
}
