import type { Market } from '#market';
import { exp } from '#numerics';
import { accountValue, type Policy } from '#policy';

/** One policy's money, fund by fund. */
export class Account {
  private readonly funds: {
    balance: number;
    readonly openingShare: number;
    readonly weights: readonly number[];
    readonly afterFee: number;
  }[];

  /** The sum of the funds. */
  value: number;

  constructor(policy: Policy, market: Market) {
    const opening = accountValue(policy);
    this.value = opening;
    this.funds = policy.holdings.map((holding) => {
      const { weights, fee } = market.fund(holding.fund);
      return {
        balance: holding.value,
        openingShare: opening > 0 ? holding.value / opening : 1 / policy.holdings.length,
        weights,
        afterFee: exp(-(holding.fee ?? fee) / 12),
      };
    });
  }

  /** Grows each fund by the weighted mean of the indices' growth factors, less the fund's fee. */
  grow(indexFactors: Float64Array): void {
    let value = 0;
    for (const fund of this.funds) {
      let factor = 0;
      for (let i = 0; i < fund.weights.length; i++) factor += fund.weights[i] * indexFactors[i];
      fund.balance *= factor * fund.afterFee;
      value += fund.balance;
    }
    this.value = value;
  }

  /** Scales the funds pro rata. An empty account is refilled in its opening proportions. */
  setValue(value: number): void {
    if (this.value > 0) {
      const scale = value / this.value;
      for (const fund of this.funds) fund.balance *= scale;
    } else {
      for (const fund of this.funds) fund.balance = value * fund.openingShare;
    }
    this.value = value;
  }
}
