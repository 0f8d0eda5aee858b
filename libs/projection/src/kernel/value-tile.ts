import type { ScenarioSet } from '#market';
import { checkHorizon } from '../horizon.js';
import { SCENARIO_BLOCK, type ProjectionBasis, type Tile, type TileSums } from '../tile.js';
import { portableKernel, type Runner } from './code/portable.js';
import { LoadedTile } from './loaded-tile.js';
import { provedRunner } from './native.js';
import { emptySums } from './tile/sums.js';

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
  const { policies, scenarioCount } = tile;
  const months = policies.reduce((longest, { termMonths }) => Math.max(longest, termMonths), 0);
  const results = emptySums(tile, basis.market.fund(null).weights.length, months);
  if (policies.length === 0 || scenarioCount === 0) return results;

  const kernel = portableKernel();
  let block = scenarioBlock(tile, 0, months);
  const loaded = new LoadedTile(kernel.memory, tile, basis, block, months, results);
  const { routines } = loaded;
  loaded.load(block, 0);
  function matches(native: Runner, untried: readonly number[]): boolean {
    // The native kernel goes first, so that it cannot pass on what the other has left in memory.
    const [found, expected] = [loaded.probe(native, untried), loaded.probe(kernel.link(routines), untried)];
    return found.every((sum, i) => Object.is(sum, expected[i]));
  }
  const runner = provedRunner(routines, kernel.memory, matches) ?? kernel.link(routines);
  for (let offset = 0; offset < scenarioCount; offset += SCENARIO_BLOCK) {
    if (offset > 0) loaded.load((block = scenarioBlock(tile, offset, months)), offset);
    loaded.value(runner, block, offset);
  }
  loaded.close();
  return results;
}
