// Sums over tiles. `Named` holds arrays under any names and at any depth, the same in every tile.
import { PairwiseSum } from '#numerics';
import type { BookBasis } from '../book/basis.js';
import { fillShape, pack, unpack, type Packed } from '../codec/named-arrays.js';
import { endsBand, type TileTask } from './plan.js';

/** Adds each array to those of the same name, pairwise. */
class NamedSum {
  private readonly sum = new PairwiseSum();
  private shape?: string;

  add(named: unknown): void {
    const { shape, values } = pack(named);
    if (shape !== (this.shape ??= shape)) throw new Error('two tiles of one sum hold different arrays');
    this.sum.add(values);
  }

  total(): Packed {
    if (this.shape === undefined) throw new Error('a sum has no tiles');
    return { shape: this.shape, values: this.sum.total() };
  }
}

/** Sums tiles over the bands of policies, and gives each array's value in every scenario of the run. */
export class ScenarioSeries<Named> {
  private readonly ranges = new Map<number, { count: number; sum: NamedSum }>();

  /** Each array holds one value for each scenario of the tile. */
  add(
    { firstScenario, scenarioCount }: Pick<TileTask, 'firstScenario' | 'scenarioCount'>,
    byScenario: Named,
  ): void {
    const range = this.ranges.get(firstScenario) ?? { count: scenarioCount, sum: new NamedSum() };
    this.ranges.set(firstScenario, range);
    range.sum.add(byScenario);
  }

  /** Only once: it lets go of the sums as it reads them. */
  finish(scenarios: number): Named {
    const series: Float64Array[] = [];
    let named: Named | undefined;
    for (const [first, { count, sum }] of this.ranges) {
      const { shape, values } = sum.total();
      named ??= fillShape<Named>(shape, () => series[series.push(new Float64Array(scenarios)) - 1]);
      series.forEach((array, k) => array.set(values.subarray(k * count, (k + 1) * count), first));
      this.ranges.delete(first);
    }
    if (!named) throw new Error('a sum has no tiles');
    return named;
  }
}

/** Sums a band's tiles over the scenarios. */
export class PolicyBands<Named> {
  private band = new NamedSum();

  constructor(private readonly basis: BookBasis) {}

  /** Gives the band's sums with its last tile. */
  add(task: TileTask, byPolicy: Named): Named | undefined {
    this.band.add(byPolicy);
    if (!endsBand(this.basis, task)) return undefined;
    const sums = unpack<Named>(this.band.total());
    this.band = new NamedSum();
    return sums;
  }
}
