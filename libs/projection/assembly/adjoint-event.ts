// An event month, backwards. It works the month forwards from the tape, noting the side taken at each max and min.
// Where a ratchet or a top-up has made two sides equal, they move together, so either side gives the derivative:
// what matters is that exactly one of them takes the adjoint.
import { Field, Shape, Step } from '../src/kernel/layout';
import {
  D_DISCOUNTS,
  D_BALANCE,
  D_DEATH_BASE,
  D_IN_FORCE,
  D_LIVING_BASE,
  D_LOG_GUARANTEE,
  D_LOG_UNITS,
  D_MATURITY_FACTOR,
  D_UNIT_VALUES,
} from './adjoint-state';
import { rolledUp } from './event-month';
import {
  DEFLATORS,
  LAPSE_FADE,
  LAPSE_PULL,
  MATURITY_FACTOR,
  ROW,
  UNIT_VALUES,
  VECTOR,
  amounts,
  monthly,
  ones,
} from './memory';
import {
  OPENING_IN_FORCE,
  TAPE_AT_RISK,
  TAPE_BALANCE,
  TAPE_DEATH_BASE,
  TAPE_LIVING_BASE,
  TAPE_PAID,
  TAPE_UNITS,
} from './tape';
import { above, both, excess, greatest, least, minus, over, plus, times, unless, where } from './vector';

/** The derivative of a rolled-up base in the base: the growth, or 0 where the cap holds it, or 1 above the cap. */
export function rollSlope(policy: usize, base: v128, growth: Field): v128 {
  const grown = times(base, amounts(policy, growth));
  const cap = amounts(policy, Field.RollupCap);
  const rising = unless(above(grown, cap), amounts(policy, growth));
  return v128.bitselect(rising, ones(), above(least(grown, cap), base));
}

/** Turns the adjoint of log x into that of x. An amount that has fallen to 0 stays there when the market moves. */
export function perUnit(dLog: v128, amount: v128): v128 {
  return where(above(amount, both(0)), over(dLog, amount));
}

/** LAPSE_PULL and LAPSE_FADE must be those that followed the event. */
export function adjointEvent(policy: usize, shape: usize, month: usize, steps: usize, entry: usize): void {
  const one = ones();
  const zero = both(0);
  const deathRate = monthly(policy, Field.DeathRates, month);
  const survival = minus(one, deathRate);
  const follows = shape & Shape.DeathFollowsLiving;

  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const at = month * ROW + lane;
    const unitValue = v128.load(at, UNIT_VALUES);
    const deflator = v128.load(at, DEFLATORS);
    const inForce = v128.load(at, OPENING_IN_FORCE);
    const weight = times(inForce, deflator);
    const survivors = times(weight, survival);

    // Forwards: each quantity is named for the step that it follows.
    const units = v128.load(entry + lane, TAPE_UNITS);
    const grown = times(units, unitValue);
    const deathOpening = v128.load(entry + lane, TAPE_DEATH_BASE);
    const livingOpening = v128.load(entry + lane, TAPE_LIVING_BASE);
    const deathRolled =
      steps & Step.RollUpDeath
        ? inline.always(rolledUp(policy, deathOpening, Field.DeathGrowth))
        : deathOpening;
    const livingRolled =
      steps & Step.RollUpLiving
        ? inline.always(rolledUp(policy, livingOpening, Field.LivingGrowth))
        : livingOpening;
    const toppedUp = steps & Step.Accumulate ? greatest(grown, livingRolled) : grown;
    const livingToppedUp = steps & Step.Accumulate ? toppedUp : livingRolled;
    let deathStepped = deathRolled;
    let living = livingToppedUp;
    if (steps & Step.RatchetDeath) deathStepped = greatest(deathRolled, toppedUp);
    if (steps & Step.RatchetLiving) living = greatest(livingToppedUp, toppedUp);
    if (steps & Step.ResetDeath) deathStepped = toppedUp;
    if (steps & Step.ResetLiving) living = toppedUp;
    const balance = v128.load(entry + lane, TAPE_BALANCE);
    let withdrawal = zero;
    if (steps & Step.Withdraw)
      withdrawal = least(times(amounts(policy, Field.WithdrawalRate), living), balance);
    const account = excess(toppedUp, withdrawal);

    const atRisk = v128.load(entry + lane, TAPE_AT_RISK);
    let paid = v128.load(entry + lane, TAPE_PAID);
    let future = v128.load(lane, D_IN_FORCE);
    let dAccount = zero;
    let dDeath = v128.load(lane, D_DEATH_BASE);
    let dLiving = v128.load(lane, D_LIVING_BASE);
    let dBalance = v128.load(lane, D_BALANCE);

    if (steps & Step.Mature) {
      if (steps & Step.PayBase) {
        const factor = v128.load(lane, MATURITY_FACTOR);
        const benefit = times(living, factor);
        const claiming = where(above(benefit, account), survivors);
        paid = plus(paid, excess(benefit, account));
        dAccount = minus(dAccount, claiming);
        dLiving = times(claiming, factor);
        v128.store(lane, times(claiming, living), D_MATURITY_FACTOR);
      }
      if (steps & Step.PayBalance) {
        dBalance = where(above(minus(balance, withdrawal), account), survivors);
        dAccount = minus(dAccount, dBalance);
      }
    } else {
      let rate = monthly(policy, Field.LapseRates, month);
      let elasticity = zero;
      if (shape & Shape.DynamicLapse) {
        const pull = over(v128.load(lane, LAPSE_PULL), account);
        const unbounded = minus(amounts(policy, Field.LapseIntercept), pull);
        const multiplier = least(
          amounts(policy, Field.LapseMax),
          greatest(amounts(policy, Field.LapseMin), unbounded),
        );
        elasticity = where(f64x2.eq(multiplier, unbounded), times(rate, pull));
        rate = times(rate, multiplier);
      }
      if (shape & Shape.FadingLapse) {
        const fade = least(one, times(account, v128.load(lane, LAPSE_FADE)));
        elasticity = times(fade, plus(elasticity, where(above(one, fade), rate)));
        rate = times(rate, fade);
      }
      let lostByLapse = future;
      if (shape & Shape.BoundedLapse) {
        elasticity = where(above(one, rate), elasticity);
        rate = least(one, rate);
        const floor = amounts(policy, Field.SurrenderFloor);
        dAccount = minus(dAccount, where(above(floor, account), times(survivors, rate)));
        lostByLapse = minus(future, times(deflator, excess(floor, account)));
      }
      future = times(future, minus(one, rate));
      if (shape & (Shape.DynamicLapse | Shape.FadingLapse)) {
        const loss = times(times(inForce, survival), times(lostByLapse, elasticity));
        const dLogGuarantee = plus(loss, v128.load(lane, D_LOG_GUARANTEE));
        dAccount = minus(dAccount, inline.always(perUnit(loss, account)));
        if (shape & Shape.LivingGuarantee || follows)
          dLiving = plus(dLiving, inline.always(perUnit(dLogGuarantee, living)));
        else dDeath = plus(dDeath, inline.always(perUnit(dLogGuarantee, deathStepped)));
        v128.store(lane, zero, D_LOG_GUARANTEE);
      }
    }
    if (follows) {
      dLiving = plus(dLiving, dDeath);
      dDeath = zero;
    }

    // Where the units were bought afresh, they are the account over the unit value.
    let dLogUnits = v128.load(lane, D_LOG_UNITS);
    let dLogUnitValue = zero;
    if (steps & (Step.Accumulate | Step.Withdraw)) {
      dAccount = plus(dAccount, inline.always(perUnit(dLogUnits, account)));
      dLogUnitValue = minus(zero, dLogUnits);
      dLogUnits = zero;
    }

    if (steps & Step.Withdraw) {
      // Up to the account, a withdrawal costs what the account was worth; beyond it, it is a claim.
      dAccount = v128.bitselect(dAccount, minus(zero, survivors), above(toppedUp, withdrawal));
      dDeath = where(above(deathStepped, withdrawal), dDeath);
      const dWithdrawal = minus(zero, plus(plus(dAccount, dDeath), dBalance));
      const rate = amounts(policy, Field.WithdrawalRate);
      const limited = above(times(rate, living), balance);
      dBalance = plus(dBalance, where(limited, dWithdrawal));
      dLiving = plus(dLiving, unless(limited, times(rate, dWithdrawal)));
    }

    if (steps & (Step.RatchetDeath | Step.ResetDeath)) {
      const kept = steps & Step.ResetDeath ? zero : above(deathRolled, toppedUp);
      dAccount = plus(dAccount, unless(kept, dDeath));
      dDeath = where(kept, dDeath);
    }
    if (steps & (Step.RatchetLiving | Step.ResetLiving)) {
      const kept = steps & Step.ResetLiving ? zero : above(livingToppedUp, toppedUp);
      dAccount = plus(dAccount, unless(kept, dLiving));
      dLiving = where(kept, dLiving);
    }

    if (steps & Step.Accumulate) {
      const claiming = above(livingRolled, grown);
      const dToppedUp = plus(dAccount, dLiving);
      dLiving = where(claiming, plus(dToppedUp, survivors));
      dAccount = v128.bitselect(minus(zero, survivors), dToppedUp, claiming);
    }

    const deaths = where(above(atRisk, zero), times(weight, deathRate));
    if (follows) dLiving = plus(dLiving, deaths);
    else dDeath = plus(dDeath, deaths);
    if (steps & Step.RollUpDeath)
      dDeath = times(dDeath, inline.always(rollSlope(policy, deathOpening, Field.DeathGrowth)));
    if (steps & Step.RollUpLiving)
      dLiving = times(dLiving, inline.always(rollSlope(policy, livingOpening, Field.LivingGrowth)));

    const fee = amounts(policy, Field.RiderShare);
    dAccount = minus(dAccount, plus(deaths, times(weight, fee)));
    const flow = minus(plus(times(deathRate, atRisk), times(survival, paid)), times(fee, grown));
    const dLogAccount = times(dAccount, grown);
    dLogUnitValue = plus(dLogUnitValue, dLogAccount);

    v128.store(at, over(dLogUnitValue, unitValue), D_UNIT_VALUES);
    v128.store(at, minus(times(weight, flow), dLogUnitValue), D_DISCOUNTS);
    v128.store(lane, plus(times(deflator, flow), times(survival, future)), D_IN_FORCE);
    v128.store(lane, plus(dLogUnits, dLogAccount), D_LOG_UNITS);
    v128.store(lane, dDeath, D_DEATH_BASE);
    v128.store(lane, dLiving, D_LIVING_BASE);
    v128.store(lane, dBalance, D_BALANCE);
  }
}
