import type { ScenarioSet } from '#market';
import { POLICY_BLOCK, type ProjectionBasis, SCENARIO_BLOCK, type Tile, type TileSums } from '../tile.js';
import type { Memory, Runner } from './code/portable.js';
import { type Routine, SHARED, STRIP } from './code/routine.js';
import { retrace, throwFault } from './find-fault.js';
import { Calls } from './tile/calls.js';
import { Heap } from './tile/heap.js';
import { loadBook } from './tile/load-book.js';
import { type Batch, Workspace } from './tile/workspace.js';

/** A tile in the kernel's memory, with the calls that value it on any block of its scenarios. */
export class LoadedTile {
  private readonly space: Workspace;
  private readonly policyBlocks: readonly (readonly Batch[])[];
  private readonly fixedPrices?: number;
  private readonly tables?: number;
  private live = 0;

  constructor(
    memory: Memory,
    tile: Tile,
    basis: ProjectionBasis,
    firstBlock: ScenarioSet,
    months: number,
    results: TileSums,
  ) {
    const heap = new Heap(memory);
    const space = (this.space = new Workspace(heap, tile, basis, firstBlock, months, results));
    this.policyBlocks = loadBook(space);
    const onlyOnce = new Calls(space.routines);
    space.curves.close(
      basis.market.curve,
      firstBlock,
      (firstBlock.rates ?? firstBlock.curves) ? space.calls.tables : onlyOnce,
    );
    this.fixedPrices = onlyOnce.close(heap);
    this.tables = space.calls.tables.close(heap);
    this.share('stripSize', space.tables.stripSize);
    this.share('drawMask', (tile.drawSize ?? 1) - 1);
  }

  get routines(): Routine[] {
    return this.space.routines.all;
  }

  /** Takes the block of scenarios that starts at `offset` of the tile. */
  load(block: ScenarioSet, offset: number): void {
    const { space } = this;
    const { policies, scenarioCount, firstScenario } = space.tile;
    this.live = Math.min(SCENARIO_BLOCK, scenarioCount - offset);
    this.share('live', this.live);
    this.share('firstScenario', offset);
    for (const lane of space.tables.load(block, this.live))
      retrace(space, policies, { block, first: firstScenario + offset, lane });
  }

  /** Values every policy on the block that is loaded. */
  value(runner: Runner, block: ScenarioSet, offset: number): void {
    const { space, live } = this;
    this.prepare(runner, offset === 0);
    this.policyBlocks.forEach((batches, i) => {
      for (const batch of batches) this.run(runner, batch);
      const lane = space.sums.closePolicyBlock(live);
      if (lane !== undefined)
        throwFault(space, i * POLICY_BLOCK, { block, first: space.tile.firstScenario + offset, lane });
    });
    space.sums.closeScenarioBlock(offset, live);
  }

  /** Before any block is valued: the sums of the batches that first call these routines. They are not kept. */
  probe(runner: Runner, routines: readonly number[]): Float64Array {
    const batches = this.policyBlocks.flat();
    const firstCallers = routines.map((routine) => batches.find((batch) => routine < batch.routinesSoFar));
    this.prepare(runner, true);
    for (const batch of new Set([batches[0], ...firstCallers])) if (batch) this.run(runner, batch);
    return this.space.sums.takeAll(this.live);
  }

  close(): void {
    this.space.sums.close();
  }

  private get strips(): number {
    return Math.ceil(this.live / STRIP);
  }

  private prepare(runner: Runner, isFirstBlock: boolean): void {
    if (isFirstBlock && this.fixedPrices) runner(this.fixedPrices, 1);
    if (this.tables) runner(this.tables, this.strips);
  }

  private run(runner: Runner, { before, strips, after }: Batch): void {
    if (before) runner(before, 1);
    if (strips) runner(strips, this.strips);
    if (after) runner(after, 1);
  }

  private share(name: keyof typeof SHARED, value: number): void {
    this.space.heap.wholes[SHARED[name] / 4] = value;
  }
}
