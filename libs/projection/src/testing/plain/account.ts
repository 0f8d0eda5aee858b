import type { Market } from '#market';
import { exp } from '#numerics';
import { accountValue, type Policy } from '#policy';

/** One policy's money, fund by fund. */
export class Account {
  /** The sum of the funds. */
  value = 0;
  private readonly balances: number[] = [];
  private readonly openingShares: number[] = [];
  private readonly weights: (readonly number[])[] = [];
  /** What a month's fund fee leaves of 1. */
  private readonly afterFees: number[] = [];

  constructor(policy: Policy, market: Market) {
    this.value = accountValue(policy);
    for (const holding of policy.holdings) {
      const fund = market.fund(holding.fund);
      this.balances.push(holding.value);
      this.openingShares.push(this.value > 0 ? holding.value / this.value : 1 / policy.holdings.length);
      this.weights.push(fund.weights);
      this.afterFees.push(exp(-(holding.fee ?? fund.fee) / 12));
    }
  }

  /** Grows each fund by the weighted mean of the indices' growth factors, less the fund's fee. */
  grow(indexFactors: Float64Array): void {
    const { balances, afterFees } = this;
    let value = 0;
    for (let fund = 0; fund < balances.length; fund++) {
      const weights = this.weights[fund];
      let factor = 0;
      for (let index = 0; index < weights.length; index++) factor += weights[index] * indexFactors[index];
      balances[fund] *= factor * afterFees[fund];
      value += balances[fund];
    }
    this.value = value;
  }

  /** Scales the funds pro rata. An empty account is refilled in its opening proportions. */
  setValue(value: number): void {
    const { balances, openingShares } = this;
    if (this.value > 0) {
      const scale = value / this.value;
      for (let fund = 0; fund < balances.length; fund++) balances[fund] *= scale;
    } else {
      for (let fund = 0; fund < balances.length; fund++) balances[fund] = value * openingShares[fund];
    }
    this.value = value;
  }
}
