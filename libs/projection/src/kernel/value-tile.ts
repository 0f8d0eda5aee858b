import type { ScenarioSet } from '#market';
import { checkHorizon } from '../horizon.js';
import { POLICY_BLOCK, SCENARIO_BLOCK, type ProjectionBasis, type Tile, type TileSums } from '../tile.js';
import { portableKernel } from './code/portable.js';
import { SHARED, STRIP } from './code/routine.js';
import { retrace, throwFault } from './find-fault.js';
import { Calls } from './tile/calls.js';
import { Heap } from './tile/heap.js';
import { loadBook } from './tile/load-book.js';
import { emptySums } from './tile/sums.js';
import { Workspace } from './tile/workspace.js';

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

/** Projects every policy of the tile in every one of its scenarios, on the kernels compiled from their products. */
export function valueTile(tile: Tile, basis: ProjectionBasis): TileSums {
  checkTile(tile);
  const { policies, scenarioCount, firstScenario, drawSize = 1 } = tile;
  const months = policies.reduce((longest, { termMonths }) => Math.max(longest, termMonths), 0);
  const results = emptySums(tile, basis.market.fund(null).weights.length, months);
  if (policies.length === 0 || scenarioCount === 0) return results;

  const kernel = portableKernel();
  const heap = new Heap(kernel.memory);
  let block = scenarioBlock(tile, 0, months);
  const space = new Workspace(heap, tile, basis, block, months, results);
  const policyBlocks = loadBook(space);
  const onlyOnce = new Calls(space.routines);
  space.curves.close(basis.market.curve, block.rates, block.rates ? space.calls.tables : onlyOnce);
  const [fixedPrices, tables] = [onlyOnce.close(heap), space.calls.tables.close(heap)];

  const runner = kernel.link(space.routines.all);
  const run = (list: number | undefined, strips = 1): void =>
    list === undefined ? undefined : runner(list, strips);
  const share = (name: keyof typeof SHARED, value: number): number => (heap.wholes[SHARED[name] / 4] = value);
  share('stripSize', space.tables.stripSize);
  share('drawMask', drawSize - 1);
  run(fixedPrices);
  for (let offset = 0; offset < scenarioCount; offset += SCENARIO_BLOCK) {
    if (offset > 0) block = scenarioBlock(tile, offset, months);
    const live = share('live', Math.min(SCENARIO_BLOCK, scenarioCount - offset));
    const stripCount = Math.ceil(live / STRIP);
    share('firstScenario', offset);
    const first = firstScenario + offset;
    for (const lane of space.tables.load(block, live)) retrace(space, policies, { block, first, lane });
    run(tables, stripCount);
    policyBlocks.forEach((batches, i) => {
      for (const { before, strips, after } of batches) {
        run(before);
        run(strips, stripCount);
        run(after);
      }
      const lane = space.sums.closePolicyBlock(live);
      if (lane !== undefined) throwFault(space, i * POLICY_BLOCK, { block, first, lane });
    });
    space.sums.closeScenarioBlock(offset, live);
  }
  space.sums.close();
  return results;
}
