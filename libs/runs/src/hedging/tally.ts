import { BOOK_SUMS, type HedgingSettings, STRATEGY_SUMS } from '#hedging';
import type { StrategyFigures } from './figures.js';

/** Turns each path's sums into losses. Paths are added in order, so that the size of a shard changes no total. */
export class Tally {
  readonly unhedged: Float64Array;
  /** By strategy, then by path. */
  readonly losses: Float64Array[];
  private readonly totals: Float64Array;
  /** What a present value is multiplied by in the loss. */
  private readonly growth: number;
  private count = 0;

  constructor(
    private readonly loss: HedgingSettings['loss'],
    private readonly initialCosts: readonly number[],
    paths: number,
    lastDiscount: number,
  ) {
    this.unhedged = new Float64Array(paths);
    this.losses = initialCosts.map(() => new Float64Array(paths));
    this.totals = new Float64Array(BOOK_SUMS.length + initialCosts.length * STRATEGY_SUMS.length);
    this.growth = loss === 'at-maturity' ? 1 / lastDiscount : 1;
  }

  get complete(): boolean {
    return this.count === this.unhedged.length;
  }

  add(sums: Float64Array): void {
    const { totals, growth } = this;
    for (let at = 0; at < sums.length; at += totals.length, this.count++) {
      for (let i = 0; i < totals.length; i++) totals[i] += sums[at + i];
      const unhedged = this.loss === 'discounted' ? sums[at] - sums[at + 1] : sums[at];
      this.unhedged[this.count] = growth * unhedged;
      for (let s = 0, own = at + BOOK_SUMS.length; s < this.losses.length; s++, own += STRATEGY_SUMS.length) {
        const funded = this.loss === 'discounted' ? 0 : this.initialCosts[s];
        this.losses[s][this.count] = growth * (unhedged - sums[own] + sums[own + 1] - funded);
      }
    }
  }

  means(strategy: number): Pick<StrategyFigures, 'split' | 'turnover' | 'rebalances'> {
    const { growth } = this;
    const means = this.totals.map((total) => total / this.count);
    const [claims, fees] = means;
    const [proceeds, costs, turnover, rebalances] = means.subarray(
      BOOK_SUMS.length + strategy * STRATEGY_SUMS.length,
    );
    const split = {
      claims: growth * claims,
      fees: growth * fees,
      hedgeLoss: 0 - growth * proceeds,
      hedgingError: growth * (claims - proceeds - this.initialCosts[strategy]),
      costs: growth * costs,
    };
    return { split, turnover, rebalances };
  }
}
