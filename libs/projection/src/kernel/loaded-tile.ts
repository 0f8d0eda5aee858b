import type { ScenarioSet } from '#market';
import { PairwiseSum } from '#numerics';
import { notFinite } from '../not-finite.js';
import { CASH_FLOWS, POLICY_BLOCK, type ProjectionBasis, type Tile } from '../tile.js';
import { PolicyEncoder } from './encode.js';
import { Heap } from './heap.js';
import { kernel } from './instance.js';
import { Field, STRIP, Sum } from './layout.js';

function groupOf({ groups }: Tile, policy: number): number {
  if (!groups) return 0;
  const group = groups.of[policy];
  if (Number.isInteger(group) && group >= 0 && group < groups.count) return group;
  throw new RangeError(`policy ${policy} of the tile is in group ${group}, of ${groups.count} groups`);
}

/** A tile's policies in the kernel's memory, with room for one strip of scenarios. A thread has one at a time. */
export class LoadedTile {
  /** The longest term. */
  readonly months: number;
  private readonly kernel = kernel();
  private readonly heap = new Heap(this.kernel);
  private readonly records: number;
  private readonly indexCount: number;
  private readonly fundWeights: number[];
  /** The doubles in one index's or fund's table for a strip. */
  private readonly tableLength: number;
  private readonly paths: number;
  private readonly factors: number;
  private readonly growth: number;
  private readonly policySums: Float64Array;
  private readonly stripSums: Float64Array;

  constructor(
    private readonly tile: Tile,
    basis: ProjectionBasis,
  ) {
    const { heap } = this;
    const { policies } = tile;
    const encoder = new PolicyEncoder(heap, basis);
    this.records = heap.reserve(policies.length * Field.Size);
    policies.forEach((policy, i) =>
      encoder.write(this.records + i * Field.Size * 8, policy, groupOf(tile, i)),
    );

    const funds = encoder.fundWeights;
    this.months = policies.reduce((longest, { termMonths }) => Math.max(longest, termMonths), 0);
    this.indexCount = funds[0].length;
    this.fundWeights = funds.map((weights) => heap.append(weights));
    this.tableLength = (this.months + 1) * STRIP;
    this.paths = heap.reserve(this.tableLength);
    this.factors = heap.reserve(this.indexCount * this.tableLength);
    this.growth = heap.reserve(funds.length * this.tableLength);

    const policyLength = policies.length * Sum.Size;
    const stripLength = (CASH_FLOWS.length + (tile.groups?.count ?? 1)) * STRIP;
    const sums = heap.view(heap.reserve(policyLength + stripLength), policyLength + stripLength).fill(0);
    this.policySums = sums.subarray(0, policyLength);
    this.stripSums = sums.subarray(policyLength);
  }

  /**
   * Values every policy in `live` scenarios of `block` from `start`, which is scenario `first` of the run.
   * Gives a row of STRIP sums over the policies for each cash flow, then for each group.
   */
  valueStrip(block: ScenarioSet, start: number, live: number, first: number): Float64Array {
    const { policies } = this.tile;
    this.loadStrip(block, start, live);
    const sum = new PairwiseSum();
    // A call a block also keeps calls short, which lets V8 swap in its optimised code.
    for (let from = 0; from < policies.length; from += POLICY_BLOCK) {
      this.stripSums.fill(0);
      const failed = this.kernel.valuePolicies(
        this.records + from * Field.Size * 8,
        Math.min(POLICY_BLOCK, policies.length - from),
        this.growth,
        this.months,
        live,
        this.policySums.byteOffset + from * Sum.Size * 8,
        this.stripSums.byteOffset,
      );
      if (failed >= 0) throw notFinite(policies[from + Math.floor(failed / STRIP)], first + (failed % STRIP));
      sum.add(this.stripSums);
    }
    return sum.total();
  }

  /** Adds each policy's `Sum` record, over the strips since the last call, to `total`. */
  movePolicySums(total: PairwiseSum): void {
    total.add(this.policySums);
    this.policySums.fill(0);
  }

  private loadStrip(block: ScenarioSet, start: number, live: number): void {
    const { kernel, months, paths, factors, indexCount } = this;
    const tableBytes = this.tableLength * 8;
    const copy = (series: Float64Array): void => {
      for (let lane = 0; lane < live; lane++) {
        const from = (start + lane) * (block.months + 1);
        this.heap.write(paths + lane * (months + 1) * 8, series.subarray(from, from + months + 1));
      }
    };
    copy(block.deflators);
    kernel.loadDeflators(paths, live, months);
    for (let index = 0; index < indexCount; index++) {
      copy(block.levels[index]);
      kernel.loadIndex(paths, live, months, factors + index * tableBytes);
    }
    this.fundWeights.forEach((weights, row) =>
      kernel.growFund(weights, indexCount, factors, months, this.growth + row * tableBytes),
    );
  }
}
