import { PairwiseSum } from '#numerics';
import { checkHorizon } from '../horizon.js';
import { CASH_FLOWS, SCENARIO_BLOCK, type ProjectionBasis, type Tile, type TileSums } from '../tile.js';
import { STRIP, Sum } from './layout.js';
import { LoadedTile } from './loaded-tile.js';

const columns = (length: number): TileSums['byScenario'] => ({
  claims: new Float64Array(length),
  riderFees: new Float64Array(length),
  baseFees: new Float64Array(length),
  expenses: new Float64Array(length),
});

/** Projects every policy of the tile in every one of its scenarios, on the SIMD kernel. */
export function valueTile(tile: Tile, basis: ProjectionBasis): TileSums {
  const { policies, firstScenario, scenarioCount } = tile;
  const groupCount = tile.groups?.count ?? 0;
  const byPolicy = { ...columns(policies.length), squares: new Float64Array(policies.length) };
  const byScenario = columns(scenarioCount);
  const byGroup = new Float64Array(groupCount * scenarioCount);
  if (policies.length === 0 || scenarioCount === 0) return { byPolicy, byScenario, byGroup };

  // Where each row of a strip's sums goes.
  const rows = CASH_FLOWS.map((flow) => byScenario[flow]);
  for (let g = 0; g < groupCount; g++)
    rows.push(byGroup.subarray(g * scenarioCount, (g + 1) * scenarioCount));

  const loaded = new LoadedTile(tile, basis);
  const overBlocks = new PairwiseSum();
  for (let done = 0; done < scenarioCount; done += SCENARIO_BLOCK) {
    const count = Math.min(SCENARIO_BLOCK, scenarioCount - done);
    const block = tile.scenarios(firstScenario + done, count, loaded.months);
    checkHorizon(block, count, loaded.months);
    for (let start = 0; start < count; start += STRIP) {
      const live = Math.min(STRIP, count - start);
      const sums = loaded.valueStrip(block, start, live, firstScenario + done + start);
      rows.forEach((row, i) => row.set(sums.subarray(i * STRIP, i * STRIP + live), done + start));
    }
    loaded.movePolicySums(overBlocks);
  }

  const sums = overBlocks.total();
  for (let i = 0; i < policies.length; i++) {
    CASH_FLOWS.forEach((flow, column) => (byPolicy[flow][i] = sums[i * Sum.Size + column]));
    byPolicy.squares[i] = sums[i * Sum.Size + Sum.Squares];
  }
  return { byPolicy, byScenario, byGroup };
}
