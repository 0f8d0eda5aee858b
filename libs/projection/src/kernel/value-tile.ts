import type { ScenarioSet } from '#market';
import { checkHorizon } from '../horizon.js';
import { notFinite } from '../not-finite.js';
import { POLICY_BLOCK, SCENARIO_BLOCK, type ProjectionBasis, type Tile, type TileSums } from '../tile.js';
import { asWhole, Heap } from './heap.js';
import { kernel } from './instance.js';
import { STRIP } from './layout.js';
import { loadBook } from './loaded-book.js';
import { LoadedStrip } from './loaded-strip.js';
import { planPasses } from './plan-passes.js';
import type { TilePass } from './tile-pass.js';
import { emptySums } from './tile-sums.js';

function checkTile({ drawSize = 1, firstScenario, scenarioCount, greeks }: Tile): void {
  if (!(Number.isInteger(drawSize) && drawSize > 0 && (drawSize & (drawSize - 1)) === 0)) {
    throw new RangeError(`a draw must be a power of two of scenarios, not ${drawSize}`);
  }
  if (firstScenario % drawSize !== 0 || scenarioCount % drawSize !== 0) {
    throw new RangeError(
      `${scenarioCount} scenarios from ${firstScenario} are not whole draws of ${drawSize}`,
    );
  }
  if (
    greeks?.tenors.some(
      (tenor, i) => !(tenor < Infinity && (i === 0 ? tenor >= 0 : tenor > greeks.tenors[i - 1])),
    )
  ) {
    throw new RangeError(`key tenors must rise from zero, not run ${greeks.tenors.join(', ')}`);
  }
}

function scenarioBlock(tile: Tile, offset: number, months: number): ScenarioSet {
  const first = tile.firstScenario + offset;
  const count = Math.min(SCENARIO_BLOCK, tile.scenarioCount - offset);
  const block = tile.greeks
    ? tile.scenarios(first, count, months, { volatilityTangents: true })
    : tile.scenarios(first, count, months);
  checkHorizon(block, count, months);
  return block;
}

/** `list` is the address of the passes' records. The loaded strip starts at scenario `offset` of the tile. */
function valueStrip(
  tile: Tile,
  passes: readonly TilePass[],
  list: number,
  offset: number,
  live: number,
): void {
  const { policies, firstScenario } = tile;
  // A call a block also keeps calls short, which lets V8 swap in its optimised code.
  for (let first = 0; first < policies.length; first += POLICY_BLOCK) {
    const count = Math.min(POLICY_BLOCK, policies.length - first);
    const failed = kernel().valuePolicies(list, passes.length, first, count, offset, live);
    if (failed >= 0) {
      throw notFinite(policies[Math.floor(failed / STRIP)], firstScenario + offset + (failed % STRIP));
    }
    for (const pass of passes) pass.closePolicyBlock();
  }
  for (const pass of passes) pass.closeStrip(offset, live);
}

/** Projects every policy of the tile in every one of its scenarios, on the SIMD kernel. */
export function valueTile(tile: Tile, basis: ProjectionBasis): TileSums {
  checkTile(tile);
  const { scenarioCount } = tile;
  const { curve } = basis.market;
  const sums = emptySums(tile, basis.market.fund(null).weights.length);
  if (tile.policies.length === 0 || scenarioCount === 0) return sums;

  const heap = new Heap(kernel());
  const book = loadBook(heap, tile, basis);
  let block = scenarioBlock(tile, 0, book.months);
  const strip = new LoadedStrip(heap, book, curve, block, tile.greeks !== undefined);
  const passes = planPasses({ heap, book, strip }, tile, curve, sums);
  const list = heap.append(passes.map(({ record }) => asWhole(record)));

  for (let offset = 0; offset < scenarioCount; offset += STRIP) {
    const start = offset % SCENARIO_BLOCK;
    if (start === 0 && offset > 0) block = scenarioBlock(tile, offset, book.months);
    const scenarios = { block, start, live: Math.min(STRIP, scenarioCount - offset) };
    strip.load(scenarios);
    valueStrip(tile, passes, list, offset, scenarios.live);
    if (start + STRIP === SCENARIO_BLOCK || offset + STRIP >= scenarioCount) {
      for (const pass of passes) pass.closeScenarioBlock();
    }
  }
  for (const pass of passes) pass.close();
  return sums;
}
