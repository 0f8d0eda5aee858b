import { PairwiseSum } from '#numerics';
import type { BookBasis } from '../book/basis.js';
import { endsBand, type TileTask } from './plan.js';

/** Sums tiles over the bands of policies, and gives each figure's value in every scenario of the run. */
export class ScenarioSeries {
  private readonly ranges = new Map<number, { count: number; sum: PairwiseSum }>();

  /** `figures` holds one value a scenario of the tile, for each figure in turn. */
  add({ firstScenario, scenarioCount }: TileTask, figures: Float64Array): void {
    const range = this.ranges.get(firstScenario) ?? { count: scenarioCount, sum: new PairwiseSum() };
    this.ranges.set(firstScenario, range);
    range.sum.add(figures);
  }

  /** Only once: it lets go of the sums as it reads them. */
  finish(scenarios: number): Float64Array[] {
    const series: Float64Array[] = [];
    for (const [first, { count, sum }] of this.ranges) {
      const total = sum.total();
      for (let figure = 0; figure * count < total.length; figure++)
        (series[figure] ??= new Float64Array(scenarios)).set(
          total.subarray(figure * count, (figure + 1) * count),
          first,
        );
      this.ranges.delete(first);
    }
    return series;
  }
}

/** Sums a band's tiles over the scenarios, and makes sure that no tile is missing. */
export class PolicyBands {
  private band = new PairwiseSum();
  private next = { policy: 0, scenario: 0 };

  constructor(private readonly basis: BookBasis) {}

  /** Gives the band's sums with its last tile. */
  add(task: TileTask, byPolicy: Float64Array): Float64Array | undefined {
    const { policy, scenario } = this.next;
    if (task.firstPolicy !== policy || task.firstScenario !== scenario)
      throw new Error(
        `a partial is missing or out of order at policy ${policy + 1}, scenario ${scenario + 1}`,
      );
    this.band.add(byPolicy);
    this.next.scenario += task.scenarioCount;
    if (!endsBand(this.basis, task)) return undefined;
    const sums = this.band.total();
    [this.band, this.next] = [new PairwiseSum(), { policy: policy + task.policyCount, scenario: 0 }];
    return sums;
  }

  finish(): void {
    const { policies } = this.basis.portfolio;
    if (this.next.policy !== policies)
      throw new Error(`the partials end after ${this.next.policy} of ${policies} policies`);
  }
}
