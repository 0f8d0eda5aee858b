import { InputError } from '#errors';
import type { Fund } from '#market';
import { exp, expm1 } from '#numerics';
import { accountValue, type DynamicLapse, type Policy } from '#policy';
import { annuityRatio } from '../annuity.js';
import type { ProjectionBasis } from '../tile.js';
import { eventsOf, rolloverMonths, withdraws } from './events.js';
import { asWhole, type Heap } from './heap.js';
import { Field, HORIZON, HoldingField, Shape } from './layout.js';
import { RateTables } from './rate-tables.js';

function shapeOf(policy: Policy, lapseRates: Float64Array, dynamic: DynamicLapse | undefined): number {
  const { deathRule, deathBase } = policy;
  // A ratchet or a reset lifts a base of zero to the account.
  const paysOnDeath = deathBase > 0 || (deathRule !== 'level' && deathRule !== 'rollup');
  const reachesCap = dynamic !== undefined && lapseRates.some((rate) => rate * dynamic.max > 1);
  return (
    (paysOnDeath ? Shape.DeathClaims : 0) |
    (dynamic ? Shape.DynamicLapse : 0) |
    (withdraws(policy) || accountValue(policy) === 0 ? Shape.FadingLapse : 0) |
    (policy.surrenderFloor > 0 || reachesCap ? Shape.BoundedLapse : 0) |
    (deathRule === 'living' ? Shape.DeathFollowsLiving : 0) |
    (policy.livingType === 'none' ? 0 : Shape.LivingGuarantee)
  );
}

/** Writes policies as the kernel's records, and gathers the funds that they hold. */
export class PolicyEncoder {
  private readonly funds = new Map<string | null, Fund & { row: number }>();
  private readonly tables: RateTables;
  private readonly record = new Float64Array(Field.Size);

  constructor(
    private readonly heap: Heap,
    private readonly basis: ProjectionBasis,
  ) {
    this.tables = new RateTables(heap);
  }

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
    this.encodeAssumptions(policy);
    this.heap.write(address, this.record);
  }

  private fund(name: string | null): Fund & { row: number } {
    let fund = this.funds.get(name);
    if (!fund) {
      const { weights, fee } = this.basis.market.fund(name);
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
    record[Field.Events] = asWhole(this.heap.append(eventsOf(policy).map(asWhole)));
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

  private encodeAssumptions(policy: Policy): void {
    const { record, tables, basis } = this;
    const { mortality, lapse, expenses } = basis.assumptionsFor(policy);
    const lapseRates = lapse.monthlyRates(policy, policy.termMonths);
    record[Field.Shape] = asWhole(shapeOf(policy, lapseRates, lapse.dynamic));
    record[Field.DeathRates] = asWhole(tables.addressOf(mortality.monthlyRates(policy, policy.termMonths)));
    record[Field.LapseRates] = asWhole(tables.addressOf(lapseRates));
    record[Field.Expenses] = asWhole(tables.addressOf(expenses.monthlyAmounts(policy.termMonths)));
    record[Field.MaturityFactor] =
      policy.livingType === 'income' ? annuityRatio(policy, mortality, basis.market.curve) : 1;
    if (lapse.dynamic) {
      const { slope, trigger, min, max } = lapse.dynamic;
      record[Field.LapseIntercept] = 1 + slope * trigger;
      record[Field.LapseSlope] = slope;
      record[Field.LapseMin] = min;
      record[Field.LapseMax] = Math.min(max, Number.MAX_VALUE);
    }
  }
}
