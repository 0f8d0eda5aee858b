import { projectionBasisOf, type BookBasis } from '../book/basis.js';
import { decodePolicies } from '../codec/policy-chunk.js';
import type { ShardData } from '../parts/part.js';
import { contractsOf } from '../products/basis.js';
import { scenariosOf } from '../scenarios/basis.js';
import { keptBetweenTiles } from '../scenarios/recent-scenarios.js';
import type { TileTask } from './plan.js';

export type LoadedTile = ReturnType<typeof loadTile>;

export function loadTile(
  basis: BookBasis,
  { policyCount, firstScenario, scenarioCount }: TileTask,
  [policyChunks, scenarioChunks = []]: ShardData,
) {
  const policies = policyChunks.flatMap(decodePolicies);
  if (policies.length !== policyCount) {
    throw new Error(`the shard needs ${policyCount} policies, but its chunks hold ${policies.length}`);
  }
  const contracts = contractsOf(basis);
  const projection = projectionBasisOf(basis, contracts);
  const { source, names } = scenariosOf(basis, projection.market, firstScenario, scenarioChunks);
  const scenarios = policyCount < basis.portfolio.policies ? keptBetweenTiles(source, basis) : source;
  const tile = { policies, firstScenario, scenarioCount, drawSize: basis.scenarios.drawSize, scenarios };
  return { tile, policies, projection, contracts, names };
}
