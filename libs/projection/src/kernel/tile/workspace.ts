import type { ScenarioSet } from '#market';
import type { ProjectionBasis, Tile, TileSums } from '../../tile.js';
import { Calls, Routines } from './calls.js';
import { Curves } from './curves.js';
import { Arena, type Heap } from './heap.js';
import { RateTables } from './rate-tables.js';
import { Sums } from './sums.js';
import { Tables } from './tables.js';

/** The addresses of a batch's calls: once for a block of scenarios, for each strip of it, and once again. */
export interface Batch {
  readonly before?: number;
  readonly strips?: number;
  readonly after?: number;
  /** The number of routines that this batch and those before it call. */
  readonly routinesSoFar: number;
}

/** All that the policies of one tile share while they are loaded. */
export class Workspace {
  readonly routines = new Routines();
  /** The calls that fill the tables of a block, and those of the batch in hand. */
  readonly calls = {
    tables: new Calls(this.routines),
    before: new Calls(this.routines),
    strips: new Calls(this.routines),
    after: new Calls(this.routines),
  };
  readonly tables: Tables;
  readonly curves: Curves;
  readonly rates: RateTables;
  readonly arena: Arena;
  readonly sums: Sums;
  private readonly scratches = new Map<string, { address: number; bytes: number }>();
  private readonly arrays = new Map<Float64Array, number>();

  /** `sample` is any block of the tile's scenarios, which shows what they all hold. */
  constructor(
    readonly heap: Heap,
    readonly tile: Tile,
    readonly basis: ProjectionBasis,
    readonly sample: ScenarioSet,
    readonly months: number,
    results: TileSums,
  ) {
    this.tables = new Tables(heap, this.calls.tables, months);
    this.curves = new Curves(heap, this.tables, months);
    this.rates = new RateTables(heap);
    this.arena = new Arena(heap);
    this.sums = new Sums(heap, tile, results);
  }

  /** Room for `width` bytes a month, which one policy after another uses for one strip. */
  scratch(name: string, width: number): number {
    return this.reused(name, (this.months + 1) * width);
  }

  /** The address of a product's table. */
  array(values: Float64Array): number {
    const address = this.arrays.get(values) ?? this.heap.append(values);
    this.arrays.set(values, address);
    return address;
  }

  closeBatch(): Batch {
    const { heap, calls } = this;
    this.arena.reset();
    return {
      before: calls.before.close(heap),
      strips: calls.strips.close(heap),
      after: calls.after.close(heap),
      routinesSoFar: this.routines.count,
    };
  }

  /** Room that one policy after another uses for one strip. */
  reused(name: string, bytes: number): number {
    let scratch = this.scratches.get(name);
    if (!scratch || scratch.bytes < bytes)
      this.scratches.set(name, (scratch = { address: this.heap.reserve(bytes), bytes }));
    return scratch.address;
  }
}
