// A month in which a base or the units may change: an anniversary, a rollover date or the maturity.
import { Field, Shape, Step } from '../src/kernel/layout';
import { lapseRate, prepareLapse } from './lapse';
import {
  BALANCE,
  CLAIMS,
  DEATH_BASE,
  EXPENSES,
  EXPOSURE,
  IN_FORCE,
  LIVING_BASE,
  MATURITY_FACTOR,
  ROW,
  UNITS,
  UNIT_VALUES,
  VECTOR,
  accumulate,
  amounts,
  deflators,
  monthly,
  ones,
} from './memory';
import { on } from './switches';
import { FINAL_ACCOUNT, FINAL_BASE, OPENING_IN_FORCE, TAPE_AT_RISK, TAPE_PAID, record } from './tape';
import { both, excess, greatest, least, minus, over, plus, times } from './vector';

export function rolledUp(policy: usize, base: v128, growth: Field): v128 {
  return greatest(base, least(times(base, amounts(policy, growth)), amounts(policy, Field.RollupCap)));
}

/** `entry` is the event's place on the tape, which only a `Traced` projection writes. */
export function eventMonth<Traced>(
  policy: usize,
  shape: usize,
  month: usize,
  steps: usize,
  entry: usize,
): void {
  const one = ones();
  const expense = monthly(policy, Field.Expenses, month);
  const deathRate = monthly(policy, Field.DeathRates, month);
  const baseLapseRate = monthly(policy, Field.LapseRates, month);

  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const unitValue = v128.load(month * ROW + lane, UNIT_VALUES);
    const deflator = v128.load(deflators + month * ROW + lane);
    let account = times(v128.load(lane, UNITS), unitValue);
    let inForce = v128.load(lane, IN_FORCE);
    let deathBase = v128.load(lane, DEATH_BASE);
    let livingBase = v128.load(lane, LIVING_BASE);

    if (on<Traced>()) {
      inline.always(record(entry, lane));
      v128.store(month * ROW + lane, inForce, OPENING_IN_FORCE);
    }

    const weight = times(inForce, deflator);
    accumulate(EXPOSURE + lane, times(weight, account));
    accumulate(EXPENSES + lane, times(weight, expense));

    if (steps & Step.RollUpDeath) deathBase = inline.always(rolledUp(policy, deathBase, Field.DeathGrowth));
    if (steps & Step.RollUpLiving)
      livingBase = inline.always(rolledUp(policy, livingBase, Field.LivingGrowth));
    if (shape & Shape.DeathFollowsLiving) deathBase = livingBase;

    const atRisk = excess(deathBase, account);
    if (on<Traced>()) v128.store(entry + lane, atRisk, TAPE_AT_RISK);
    let claims = plus(v128.load(lane, CLAIMS), times(weight, times(deathRate, atRisk)));
    inForce = times(inForce, minus(one, deathRate));
    const survivors = times(inForce, deflator);
    let paid = both(0);

    if (steps & Step.Accumulate) {
      paid = excess(livingBase, account);
      account = greatest(account, livingBase);
      livingBase = account;
      v128.store(lane, over(account, unitValue), UNITS);
    }

    if (steps & Step.RatchetDeath) deathBase = greatest(deathBase, account);
    if (steps & Step.RatchetLiving) livingBase = greatest(livingBase, account);
    if (steps & Step.ResetDeath) deathBase = account;
    if (steps & Step.ResetLiving) livingBase = account;

    if (steps & Step.Withdraw) {
      const balance = v128.load(lane, BALANCE);
      const withdrawal = least(times(amounts(policy, Field.WithdrawalRate), livingBase), balance);
      paid = plus(paid, excess(withdrawal, account));
      account = excess(account, withdrawal);
      deathBase = excess(deathBase, withdrawal);
      v128.store(lane, minus(balance, withdrawal), BALANCE);
      v128.store(lane, over(account, unitValue), UNITS);
    }
    if (shape & Shape.DeathFollowsLiving) deathBase = livingBase;

    if (steps & Step.Mature) {
      if (steps & Step.PayBalance) paid = plus(paid, excess(v128.load(lane, BALANCE), account));
      if (steps & Step.PayBase) {
        const benefit = times(livingBase, v128.load(lane, MATURITY_FACTOR));
        claims = plus(claims, times(survivors, excess(benefit, account)));
      }
      if (on<Traced>()) {
        v128.store(lane, account, FINAL_ACCOUNT);
        v128.store(lane, steps & Step.PayBase ? livingBase : both(0), FINAL_BASE);
      }
    } else {
      let rate = baseLapseRate;
      if (shape & (Shape.DynamicLapse | Shape.FadingLapse)) {
        // A call would spill every vector register.
        inline.always(prepareLapse(policy, shape, lane, deathBase, livingBase));
        rate = inline.always(lapseRate(policy, shape, lane, rate, account));
      }
      if (shape & Shape.BoundedLapse) {
        paid = plus(paid, times(rate, excess(amounts(policy, Field.SurrenderFloor), account)));
      }
      inForce = times(inForce, minus(one, rate));
    }
    claims = plus(claims, times(survivors, paid));
    if (on<Traced>()) v128.store(entry + lane, paid, TAPE_PAID);

    v128.store(lane, inForce, IN_FORCE);
    v128.store(lane, deathBase, DEATH_BASE);
    v128.store(lane, livingBase, LIVING_BASE);
    v128.store(lane, claims, CLAIMS);
  }
}
