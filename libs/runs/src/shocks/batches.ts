// Cases are valued in batches, so that neither a shard nor the join holds more than one batch at a time.
import { keyOf } from '../common/records.js';
import type { Case } from './basis.js';

/** In plain valuations. */
const LARGEST_BATCH = 16;
const REWEIGHTING = 0.2;

/** Cases with the same key share a tile of the kernel. */
export const tileKey = (shock: Case): string =>
  keyOf([
    shock.models,
    shock.volatilities,
    shock.impliedVolatility,
    shock.rateVolatility,
    shock.massLapse,
    shock.contracts,
    shock.scenarios && [shock.scenarios.reading, shock.curve],
  ]);

/** Cases with the same key share the projection of accounts. */
const projectionKey = (shock: Case): string =>
  tileKey(shock) +
  keyOf([
    shock.curve,
    shock.basicCurve,
    shock.levels,
    shock.currencies,
    shock.spread,
    shock.assumptions?.lapse,
    shock.parameters,
  ]);

/** In plain valuations. */
export function costOf(cases: readonly Case[]): number {
  const others = (key: (shock: Case) => string): number => new Set([{}, ...cases].map(key)).size - 1;
  return others(projectionKey) + others(tileKey) / 2 + REWEIGHTING * cases.length;
}

/** Each batch lists its places among the cases. */
export function batchesOf(cases: readonly Case[]): number[][] {
  const keys = cases.map(projectionKey);
  const batches: number[][] = [];
  for (const place of [...cases.keys()].sort((a, b) =>
    keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : a - b,
  )) {
    const last = batches.at(-1);
    if (last && costOf([...last, place].map((i) => cases[i])) <= LARGEST_BATCH) last.push(place);
    else batches.push([place]);
  }
  return batches;
}
