import type { Part } from '../parts/part.js';
import type { Shard } from '../parts/shard.js';
import { hasBoundary } from '../products/basis.js';
import { loadTile } from '../tiles/load.js';
import { planTiles, type TileTask } from '../tiles/plan.js';
import { furtherPasses, type ValuationBasis } from './basis.js';
import { valueBase, type ValuesPartial } from './compute.js';
import { ValuesJoin, type JoinedValues } from './join.js';

/** `variantCost` is the cost, in plain valuations, of any variants that share the tiles. */
export function planValues(basis: ValuationBasis, variantCost = 0): Shard<TileTask>[] {
  const { greeks, market } = basis;
  const { models, realWorld } = furtherPasses(basis);
  // About how many plain valuations a tile costs.
  const passes =
    1 +
    models.length +
    (realWorld ? 1 : 0) +
    Number(hasBoundary(basis)) +
    (greeks ? 2 : 0) +
    (greeks?.gamma ? market.indices.length : 0);
  return planTiles(basis, passes, variantCost);
}

/** The base values: each policy's row, and the book's figures in each scenario. */
export const valuesPart = (basis: ValuationBasis): Part<TileTask, ValuesPartial, JoinedValues> => ({
  plan: () => planValues(basis),
  compute: (task, data) => valueBase(basis, task, loadTile(basis, task, data)).partial,
  join: (sink) => new ValuesJoin(basis, sink),
});
