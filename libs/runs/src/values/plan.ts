import { planEvidence, type EvidenceTask } from '../evidence/evidence.js';
import { planTiles, workOfOneScenario, type TileTask } from '../tiles/plan.js';
import type { Shard } from '../tiles/shard.js';
import { furtherPasses, type ValuationBasis } from './basis.js';

export type ValuationTask = TileTask | EvidenceTask;

/** About how many plain valuations a tile costs. */
function passesOf(basis: ValuationBasis): number {
  const { greeks, market } = basis;
  return 1 + furtherPasses(basis).length + (greeks ? 2 : 0) + (greeks?.gamma ? market.indices.length : 0);
}

/** `riders` is the cost, in plain valuations, of whatever else another kind does in each tile. */
export const plan = (basis: ValuationBasis, riders = 0): Shard<ValuationTask>[] => [
  ...planTiles(basis, passesOf(basis), riders),
  ...planEvidence(basis, workOfOneScenario(basis)),
];
