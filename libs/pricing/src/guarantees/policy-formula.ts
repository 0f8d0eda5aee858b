import { InputError } from '#errors';
import { exp, expm1 } from '#numerics';
import { accountValue, type Assumptions, type Policy, type CashFlows } from '#policy';
import type { Pricer } from '../pricer.js';
import { type DeathTiming, type Decrements, decrements } from './decrements.js';
import { type Formula, FORMULAS, type Leg, legsOf, obstacleToFormula } from './legs.js';
import { ratchetValue } from './ratchet.js';
import { stripValue } from './strip.js';
import { accumulationValue, resetValue, type ValueFunction } from './value-function.js';

/** The projection charges fees on top-ups too. Formula (5) of the GMAB paper leaves those out. */
export const FEE_CONVENTIONS = ['projection', 'gmab-paper'] as const;

export interface Conventions {
  readonly deathBenefit?: DeathTiming;
  readonly fees?: (typeof FEE_CONVENTIONS)[number];
}

export type PresentValues = Readonly<CashFlows>;

/** A policy whose whole account follows one index, valued without simulation as the monthly projection would. */
export class PolicyFormula {
  readonly legs: readonly Leg[];
  /** The most involved that a leg needs. */
  readonly method: Formula;
  private readonly exits: Decrements;
  private readonly expenses: number;

  constructor(
    private readonly pricer: Pricer,
    private readonly policy: Policy,
    assumptions: Assumptions,
    private readonly conventions: Conventions = {},
  ) {
    const obstacle = obstacleToFormula(pricer, policy, assumptions);
    if (obstacle) throw new InputError({ path: 'policy', cause: `has no formula, because ${obstacle}` });
    this.exits = decrements(policy, assumptions, conventions.deathBenefit ?? 'month-end');
    this.legs = legsOf(policy, assumptions, this.exits, pricer.market.rate);
    this.method = FORMULAS[Math.max(0, ...this.legs.map(({ formula }) => FORMULAS.indexOf(formula)))];
    this.expenses = assumptions.expenses
      .monthlyAmounts(policy.termMonths)
      .subarray(0, policy.termMonths)
      .reduce(
        (sum, amount, i) => sum + amount * this.exits.opening[i + 1] * pricer.discount((i + 1) / 12),
        0,
      );
  }

  /** A leg's claims at any later date and account, weighted by the decrements from the valuation date. */
  valueFunction({ formula, periods }: Leg, riderFee = this.policy.riderFee): ValueFunction {
    const recursion =
      formula === 'ratchet-recursion'
        ? ratchetValue
        : formula === 'reset-recursion'
          ? resetValue
          : accumulationValue;
    return recursion(this.pricer, periods, this.policy.baseFee + riderFee);
  }

  presentValues(riderFee = this.policy.riderFee): PresentValues {
    const account = accountValue(this.policy);
    const { baseFee } = this.policy;
    const fee = baseFee + riderFee;
    let claims = 0;
    for (const leg of this.legs)
      claims += this.valueFunction(leg, riderFee).value({ account, base: leg.base });
    const perUnit = fee === 0 ? 0 : this.charges(fee) / fee;
    return { claims, riderFees: riderFee * perUnit, baseFees: baseFee * perUnit, expenses: this.expenses };
  }

  /** Each policy is charged until it leaves. */
  private charges(fee: number): number {
    const { termMonths } = this.policy;
    const { dividendYield = 0 } = this.pricer.market;
    const accounts = this.deflatedAccounts(fee);
    const charge = (month: number, part: number): number =>
      -accounts[month] * exp((-dividendYield * part) / 12) * expm1((-fee * part) / 12);
    const paid = new Float64Array(termMonths + 1);
    for (let month = 0; month < termMonths; month++) paid[month + 1] = paid[month] + charge(month, 1);

    let total = this.exits.survivors[termMonths] * paid[termMonths];
    for (const { month, weight } of [...this.exits.deaths, ...this.exits.lapses]) {
      const whole = Math.floor(month);
      total += weight * (paid[whole] + charge(whole, month - whole));
    }
    return total;
  }

  /** Today's value of one policy's account at each month's end, after any top-up. */
  private deflatedAccounts(fee: number): Float64Array {
    const { pricer, policy } = this;
    const accounts = new Float64Array(policy.termMonths + 1);
    const kept = exp(-(fee + (pricer.market.dividendYield ?? 0)) / 12);
    const leg = this.legs.find(({ formula }) => formula === 'accumulation-recursion');
    const toppedUp = leg && this.conventions.fees !== 'gmab-paper' ? leg.periods : [];
    accounts[0] = accountValue(policy);
    let position = { account: accounts[0], base: policy.livingBase, years: 0 };
    for (let month = 1; month <= policy.termMonths; month++) {
      accounts[month] = accounts[month - 1] * kept;
      const period = toppedUp.find(({ end }) => end === month / 12);
      if (!period) continue;
      const puts = [{ years: period.end, strike: period.growth, weight: 1 }];
      accounts[month] += stripValue(pricer, { puts, fee }, position);
      position = { account: accounts[month], base: accounts[month], years: period.end };
    }
    return accounts;
  }
}
