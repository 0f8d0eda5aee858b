import { InputError } from '#errors';
import type { Fund, Market } from '#market';
import { exp, expm1 } from '#numerics';
import { accountValue, type Policy } from '#policy';
import { eventsOf, rolloverMonths, withdraws } from './events.js';
import { asWhole, type Heap } from './heap.js';
import { EventField, Field, HORIZON, HoldingField } from './layout.js';

/** Writes policies' terms as the kernel's records, and gathers the funds that they hold. */
export class PolicyEncoder {
  private readonly funds = new Map<string | null, Fund & { row: number }>();
  private readonly record = new Float64Array(Field.Size);

  constructor(
    private readonly heap: Heap,
    private readonly market: Market,
  ) {}

  /** The weights of each fund met so far, by row. */
  get fundWeights(): (readonly number[])[] {
    return [...this.funds.values()].map(({ weights }) => weights);
  }

  write(address: number, policy: Policy, group: number): void {
    if (policy.termMonths > HORIZON) {
      throw new InputError(`policy ${JSON.stringify(policy.id)} runs for more than ${HORIZON} months`);
    }
    this.record.fill(0);
    this.record[Field.Term] = asWhole(policy.termMonths);
    this.record[Field.Count] = policy.count;
    this.record[Field.Group] = asWhole(group);
    this.encodeAccount(policy);
    this.encodeGuarantees(policy);
    this.heap.write(address, this.record);
  }

  private fund(name: string | null): Fund & { row: number } {
    let fund = this.funds.get(name);
    if (!fund) {
      const { weights, fee } = this.market.fund(name);
      this.funds.set(name, (fund = { weights, fee, row: this.funds.size }));
    }
    return fund;
  }

  private encodeAccount(policy: Policy): void {
    const { record } = this;
    const charges = policy.baseFee + policy.riderFee;
    const empty = accountValue(policy) === 0;
    const holdings = new Array<number>(policy.holdings.length * HoldingField.Size);
    policy.holdings.forEach((holding, i) => {
      const fund = this.fund(holding.fund);
      const at = i * HoldingField.Size;
      holdings[at + HoldingField.Fund] = asWhole(fund.row);
      holdings[at + HoldingField.Value] = empty ? 1 : holding.value;
      holdings[at + HoldingField.Retention] = exp(-((holding.fee ?? fund.fee) + charges) / 12);
    });
    record[Field.Holdings] = asWhole(this.heap.append(holdings));
    record[Field.HoldingCount] = asWhole(policy.holdings.length);
    record[Field.Units] = empty ? 0 : 1;
    // Only a GMAB tops an account up and only withdrawals empty one, so a refill has this one date.
    record[Field.RefillMonth] = asWhole(empty ? (rolloverMonths(policy).at(0) ?? 0) : 0);

    // A·(1 − e^(−c)) is taken and A·e^(−c) is left, so the charge is what is left times e^c − 1.
    const sharePerRate = charges === 0 ? 0 : expm1(charges / 12) / charges;
    record[Field.RiderShare] = sharePerRate * policy.riderFee;
    record[Field.BaseShare] = sharePerRate * policy.baseFee;
  }

  private encodeGuarantees(policy: Policy): void {
    const { record } = this;
    const events = eventsOf(policy);
    record[Field.Events] = asWhole(this.heap.append(events.map(asWhole)));
    record[Field.EventCount] = asWhole(events.length / EventField.Size);
    record[Field.DeathBase] = policy.deathRule === 'living' ? policy.livingBase : policy.deathBase;
    record[Field.DeathGrowth] = 1 + policy.deathRollup;
    record[Field.LivingBase] = policy.livingBase;
    record[Field.LivingGrowth] = 1 + policy.livingRollup;
    record[Field.RollupCap] = policy.rollupCap;
    record[Field.WithdrawalRate] = withdraws(policy) ? policy.withdrawalRate : 0;
    record[Field.WithdrawalBalance] =
      policy.livingType === 'withdrawal' ? policy.withdrawalBalance : Infinity;
    record[Field.SurrenderFloor] = policy.surrenderFloor;
  }
}
