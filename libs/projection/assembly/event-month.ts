// A month in which a base or the units may change: an anniversary, a rollover date or the maturity.
import { Field, Shape, Step } from '../src/kernel/layout';
import { dynamicMultiplier, prepareLapse } from './lapse';
import {
  BALANCE,
  CLAIMS,
  DEATH_BASE,
  DEFLATORS,
  EXPENSES,
  EXPOSURE,
  IN_FORCE,
  LAPSE_FADE,
  LAPSE_PULL,
  LIVING_BASE,
  ROW,
  UNITS,
  UNIT_VALUES,
  VECTOR,
  accumulate,
  amounts,
  ones,
  whole,
} from './memory';
import { excess, greatest, least, minus, over, plus, times } from './vector';

function rolledUp(policy: usize, base: v128, growth: Field): v128 {
  return greatest(base, least(times(base, amounts(policy, growth)), amounts(policy, Field.RollupCap)));
}

function monthly(policy: usize, table: Field, month: usize): v128 {
  return v128.load64_splat(whole(policy, table) + (month - 1) * 8);
}

export function eventMonth(policy: usize, shape: usize, month: usize, steps: usize): void {
  const one = ones();
  const expense = monthly(policy, Field.Expenses, month);
  const deathRate = monthly(policy, Field.DeathRates, month);
  const baseLapseRate = monthly(policy, Field.LapseRates, month);

  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const unitValue = v128.load(month * ROW + lane, UNIT_VALUES);
    const deflator = v128.load(month * ROW + lane, DEFLATORS);
    let account = times(v128.load(lane, UNITS), unitValue);
    let inForce = v128.load(lane, IN_FORCE);
    let deathBase = v128.load(lane, DEATH_BASE);
    let livingBase = v128.load(lane, LIVING_BASE);

    const weight = times(inForce, deflator);
    accumulate(EXPOSURE + lane, times(weight, account));
    accumulate(EXPENSES + lane, times(weight, expense));

    if (steps & Step.RollUpDeath) deathBase = rolledUp(policy, deathBase, Field.DeathGrowth);
    if (steps & Step.RollUpLiving) livingBase = rolledUp(policy, livingBase, Field.LivingGrowth);
    if (shape & Shape.DeathFollowsLiving) deathBase = livingBase;

    let claims = plus(v128.load(lane, CLAIMS), times(weight, times(deathRate, excess(deathBase, account))));
    inForce = times(inForce, minus(one, deathRate));
    const survivors = times(inForce, deflator);

    if (steps & Step.Accumulate) {
      claims = plus(claims, times(survivors, excess(livingBase, account)));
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
      claims = plus(claims, times(survivors, excess(withdrawal, account)));
      account = excess(account, withdrawal);
      deathBase = excess(deathBase, withdrawal);
      v128.store(lane, minus(balance, withdrawal), BALANCE);
      v128.store(lane, over(account, unitValue), UNITS);
    }
    if (shape & Shape.DeathFollowsLiving) deathBase = livingBase;

    if (steps & Step.Mature) {
      if (steps & Step.PayBase) {
        const benefit = times(livingBase, amounts(policy, Field.MaturityFactor));
        claims = plus(claims, times(survivors, excess(benefit, account)));
      }
      if (steps & Step.PayBalance)
        claims = plus(claims, times(survivors, excess(v128.load(lane, BALANCE), account)));
    } else {
      prepareLapse(policy, shape, lane, deathBase, livingBase);
      let lapseRate = baseLapseRate;
      if (shape & Shape.FadingLapse) {
        lapseRate = times(lapseRate, least(one, times(account, v128.load(lane, LAPSE_FADE))));
      }
      if (shape & Shape.DynamicLapse) {
        const multiplier = dynamicMultiplier(
          account,
          v128.load(lane, LAPSE_PULL),
          amounts(policy, Field.LapseIntercept),
          amounts(policy, Field.LapseMin),
          amounts(policy, Field.LapseMax),
        );
        lapseRate = times(lapseRate, multiplier);
      }
      if (shape & Shape.BoundedLapse) {
        lapseRate = least(one, lapseRate);
        const shortfall = excess(amounts(policy, Field.SurrenderFloor), account);
        claims = plus(claims, times(survivors, times(lapseRate, shortfall)));
      }
      inForce = times(inForce, minus(one, lapseRate));
    }

    v128.store(lane, inForce, IN_FORCE);
    v128.store(lane, deathBase, DEATH_BASE);
    v128.store(lane, livingBase, LIVING_BASE);
    v128.store(lane, claims, CLAIMS);
  }
}
