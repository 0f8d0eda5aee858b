import { expm1 } from '#numerics';
import type { Assumptions, DeathRule, Policy } from '#policy';
import type { ProjectionBasis } from '../../tile.js';
import { Account } from './account.js';
import { annuityRatio, type BondPrice } from './annuity.js';
import { ExplainedMonth } from './explained-month.js';

const { max, min } = Math;

/** One policy on its way through one scenario. `advance` lists the steps of docs/projection.md. */
export class PolicyState {
  private readonly row = new ExplainedMonth();
  private readonly account: Account;
  private inForce = 0;
  private ownDeathBase = 0;
  private livingBase = 0;
  private withdrawalBalance = 0;

  private readonly assumptions: Assumptions;
  private readonly deathRates: Float64Array;
  private readonly lapseRates: Float64Array;
  private readonly expenses: Float64Array;
  private readonly monthlyCharge: number = 0;
  private readonly withdraws: boolean;

  constructor(
    private readonly policy: Policy,
    basis: ProjectionBasis,
    private readonly bondAtMaturity: BondPrice,
  ) {
    this.account = new Account(policy, basis.market);
    this.inForce = policy.count;
    this.ownDeathBase = policy.deathBase;
    this.livingBase = policy.livingBase;
    this.withdrawalBalance = policy.withdrawalBalance;

    this.assumptions = basis.assumptionsFor(policy);
    this.deathRates = this.assumptions.mortality.monthlyRates(policy, policy.termMonths);
    this.lapseRates = this.assumptions.lapse.monthlyRates(policy, policy.termMonths);
    this.expenses = this.assumptions.expenses.monthlyAmounts(policy.termMonths);
    this.monthlyCharge = -expm1(-(policy.baseFee + policy.riderFee) / 12);
    this.withdraws = policy.livingType === 'withdrawal' || policy.livingType === 'lifetime-withdrawal';
  }

  /** The next call overwrites the result. */
  advance(month: number, indexFactors: Float64Array, deflator: number): Readonly<ExplainedMonth> {
    const { policy, row } = this;
    row.month = month;
    // The steps that set these do not run in every month.
    row.accumulationClaims = row.withdrawal = row.withdrawalClaims = row.lapses = row.surrenderClaims = 0;
    const sinceIssue = policy.durationMonths + month;
    const anniversary = sinceIssue % 12 === 0;
    const last = month === policy.termMonths;

    this.account.grow(indexFactors);
    this.charge(row);
    if (anniversary) this.rollUp();
    this.die(row);
    if (policy.livingType === 'accumulation' && (last || policy.accumulationMonths.includes(month))) {
      this.accumulate(row);
    }
    if (anniversary && (sinceIssue / 12) % policy.stepYears === 0) this.ratchetAndReset();
    if (anniversary && this.withdraws) this.withdraw(row);
    if (last) this.mature(row);
    else if (this.account.value > 0) this.lapse(row);

    row.age = (policy.ageMonths + month) / 12;
    row.deflator = deflator;
    row.inForce = this.inForce;
    row.accountValue = this.account.value;
    row.deathBase = this.deathBase;
    row.livingBase = this.livingBase;
    row.withdrawalBalance = this.withdrawalBalance;
    return row;
  }

  private get deathBase(): number {
    return this.policy.deathRule === 'living' ? this.livingBase : this.ownDeathBase;
  }

  /** What the insurer must add to the account to pay `benefit`. */
  private shortfall(benefit: number): number {
    return max(benefit - this.account.value, 0);
  }

  private charge(row: ExplainedMonth): void {
    const { baseFee, riderFee } = this.policy;
    if (baseFee + riderFee !== 0) {
      const charge = this.account.value * this.monthlyCharge;
      this.account.setValue(this.account.value - charge);
      row.baseFees = (this.inForce * charge * baseFee) / (baseFee + riderFee);
      row.riderFees = (this.inForce * charge * riderFee) / (baseFee + riderFee);
    }
    row.expenses = this.inForce * this.expenses[row.month - 1];
  }

  private rollUp(): void {
    const { policy } = this;
    const rolled = (base: number, rule: DeathRule, rate: number): number =>
      rule === 'rollup' || rule === 'rollup-ratchet'
        ? max(base, min(base * (1 + rate), policy.rollupCap))
        : base;
    this.ownDeathBase = rolled(this.ownDeathBase, policy.deathRule, policy.deathRollup);
    this.livingBase = rolled(this.livingBase, policy.livingRule, policy.livingRollup);
  }

  private die(row: ExplainedMonth): void {
    row.deaths = this.inForce * this.deathRates[row.month - 1];
    row.deathClaims = row.deaths * this.shortfall(this.deathBase);
    this.inForce -= row.deaths;
  }

  private accumulate(row: ExplainedMonth): void {
    row.accumulationClaims = this.inForce * this.shortfall(this.livingBase);
    this.livingBase = max(this.livingBase, this.account.value);
    this.account.setValue(this.livingBase);
  }

  private ratchetAndReset(): void {
    const stepped = (base: number, rule: DeathRule): number => {
      if (rule === 'ratchet' || rule === 'rollup-ratchet') return max(base, this.account.value);
      return rule === 'reset' ? this.account.value : base;
    };
    this.ownDeathBase = stepped(this.ownDeathBase, this.policy.deathRule);
    this.livingBase = stepped(this.livingBase, this.policy.livingRule);
  }

  private withdraw(row: ExplainedMonth): void {
    const limit = this.policy.livingType === 'withdrawal' ? this.withdrawalBalance : Infinity;
    const amount = min(this.policy.withdrawalRate * this.livingBase, limit);
    row.withdrawal = this.inForce * amount;
    row.withdrawalClaims = this.inForce * this.shortfall(amount);
    this.account.setValue(max(this.account.value - amount, 0));
    this.withdrawalBalance = max(this.withdrawalBalance - amount, 0);
    this.ownDeathBase = max(this.ownDeathBase - amount, 0);
  }

  private lapse(row: ExplainedMonth): void {
    row.lapses = this.inForce * min(this.lapseRates[row.month - 1] * this.lapseMultiplier(), 1);
    row.surrenderClaims = row.lapses * this.shortfall(this.policy.surrenderFloor);
    this.inForce -= row.lapses;
  }

  private lapseMultiplier(): number {
    const account = this.account.value;
    let multiplier = 1;
    if (this.assumptions.lapse.dynamic) {
      const { slope, trigger, min: lowest, max: highest } = this.assumptions.lapse.dynamic;
      const guarantee = this.policy.livingType === 'none' ? this.deathBase : this.livingBase;
      multiplier = min(highest, max(lowest, 1 - slope * (guarantee / account - trigger)));
    }
    const yearlyWithdrawal = this.withdraws ? this.policy.withdrawalRate * this.livingBase : 0;
    return account < yearlyWithdrawal ? (multiplier * account) / yearlyWithdrawal : multiplier;
  }

  private mature(row: ExplainedMonth): void {
    row.maturityClaims = this.inForce * this.shortfall(this.maturityBenefit());
  }

  private maturityBenefit(): number {
    switch (this.policy.livingType) {
      case 'maturity':
        return this.livingBase;
      case 'withdrawal':
        return this.withdrawalBalance;
      case 'income':
        return this.livingBase * annuityRatio(this.policy, this.assumptions.mortality, this.bondAtMaturity);
      case 'accumulation':
      case 'lifetime-withdrawal':
      case 'none':
        return 0;
    }
  }
}
