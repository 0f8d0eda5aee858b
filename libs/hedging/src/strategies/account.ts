import type { HedgingSettings } from '../settings.js';

const { abs } = Math;

/** One strategy's trading on one path, in deflated money. Whatever it spends is borrowed at the curve's rates. */
export class Account {
  /** Sales less purchases. Once every position is closed, it is the hedge's gain. */
  proceeds = 0;
  costs = 0;
  turnover = 0;
  rebalances = 0;
  /** Of the deflated index, which is 1 today. */
  units = 0;
  private readonly rates: { readonly underlying: number; readonly options: number };

  constructor(
    cost: HedgingSettings['transactionCost'],
    /** Told of each date's end, with the hedger's value of the guarantees if it has one. */
    readonly observe?: (date: number, options: number, value: number | null) => void,
  ) {
    this.rates = typeof cost === 'number' ? { underlying: cost, options: cost } : cost;
  }

  hold(units: number, index: number): void {
    this.trade((units - this.units) * index, this.rates.underlying);
    this.units = units;
  }

  /** Negative for a sale. */
  buyOptions(premium: number): void {
    this.trade(premium, this.rates.options);
  }

  /** Options that expire pay without cost. */
  collect(payoff: number): void {
    this.proceeds += payoff;
  }

  private trade(money: number, rate: number): void {
    this.proceeds -= money;
    this.turnover += abs(money);
    this.costs += rate * abs(money);
  }
}
