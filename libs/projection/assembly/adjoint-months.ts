// The months between events, backwards.
import { Field, Shape } from '../src/kernel/layout';
import {
  D_ACCRUALS,
  D_DEATH_BASE,
  D_IN_FORCE,
  D_LOG_COVER,
  D_LOG_UNITS,
  D_UNIT_VALUES,
} from './adjoint-state';
import {
  DEATH_BASE,
  DEFLATORS,
  LAPSE_FADE,
  LAPSE_PULL,
  ROW,
  UNITS,
  UNIT_VALUES,
  VECTOR,
  accumulate,
  amounts,
  ones,
  whole,
} from './memory';
import { Off, On, Pair0, Pair1, Pair2, Pair3, on } from './switches';
import { OPENING_IN_FORCE } from './tape';
import { above, excess, greatest, least, minus, over, plus, times, where } from './vector';

function step<Death, Dynamic, Fading, Bounded, Pair>(
  policy: usize,
  row: usize,
  one: v128,
  feeRate: v128,
  deathRate: v128,
  survival: v128,
  baseLapseRate: v128,
): void {
  const lane = alignof<Pair>() * VECTOR;
  const units = v128.load(UNITS + lane);
  const account = times(units, v128.load(row, UNIT_VALUES + lane));
  const inForce = v128.load(row, OPENING_IN_FORCE + lane);
  const deflator = v128.load(row, DEFLATORS + lane);
  const weight = times(inForce, deflator);

  // The month's net cash flow for each policy that opens it, and its derivative in the account.
  let flow = times(feeRate, account);
  let slope = feeRate;
  if (on<Death>()) {
    const deathBase = v128.load(DEATH_BASE + lane);
    const claiming = where(above(deathBase, account), deathRate);
    flow = plus(flow, times(claiming, minus(deathBase, account)));
    slope = minus(slope, claiming);
    accumulate(D_DEATH_BASE + lane, times(weight, claiming));
  }

  // The lapse rate, and its derivative in log(A / G).
  let rate = baseLapseRate;
  let elasticity = minus(one, one);
  const inverse = over(one, account);
  if (on<Dynamic>()) {
    const pull = times(v128.load(LAPSE_PULL + lane), inverse);
    const unbounded = minus(amounts(policy, Field.LapseIntercept), pull);
    const multiplier = least(
      amounts(policy, Field.LapseMax),
      greatest(amounts(policy, Field.LapseMin), unbounded),
    );
    elasticity = where(f64x2.eq(multiplier, unbounded), times(rate, pull));
    rate = times(rate, multiplier);
  }
  if (on<Fading>()) {
    const fade = least(one, times(account, v128.load(LAPSE_FADE + lane)));
    elasticity = times(fade, plus(elasticity, where(above(one, fade), rate)));
    rate = times(rate, fade);
  }

  const future = v128.load(D_IN_FORCE + lane);
  let lostByLapse = future;
  if (on<Bounded>()) {
    elasticity = where(above(one, rate), elasticity);
    rate = least(one, rate);
    const floor = amounts(policy, Field.SurrenderFloor);
    const shortfall = excess(floor, account);
    flow = plus(flow, times(times(survival, rate), shortfall));
    slope = minus(slope, where(above(floor, account), times(survival, rate)));
    lostByLapse = minus(future, times(deflator, shortfall));
  }
  v128.store(
    D_IN_FORCE + lane,
    plus(times(deflator, flow), times(future, times(survival, minus(one, rate)))),
  );

  let dAccount = times(weight, slope);
  if (on<Dynamic>() || on<Fading>()) {
    const loss = times(times(inForce, survival), times(lostByLapse, elasticity));
    v128.store(D_LOG_COVER + lane, minus(v128.load(D_LOG_COVER + lane), loss));
    // Only an account whose lapses fade can be empty.
    dAccount = minus(
      dAccount,
      times(loss, on<Fading>() ? where(above(account, minus(one, one)), inverse) : inverse),
    );
  }
  const dLogAccount = times(dAccount, account);
  v128.store(row, times(dAccount, units), D_UNIT_VALUES + lane);
  v128.store(row, minus(dLogAccount, times(weight, flow)), D_ACCRUALS + lane);
  accumulate(D_LOG_UNITS + lane, dLogAccount);
}

function loop<Death, Dynamic, Fading, Bounded>(policy: usize, after: usize, last: usize): void {
  const deathRates = whole(policy, Field.DeathRates);
  const lapseRates = whole(policy, Field.LapseRates);
  const fee = f64x2.neg(amounts(policy, Field.RiderShare));
  const one = ones();
  for (let month = last; month > after; month--) {
    const row = month * ROW;
    const deaths = v128.load64_splat(deathRates + (month - 1) * 8);
    const lapses = v128.load64_splat(lapseRates + (month - 1) * 8);
    const survival = minus(one, deaths);
    step<Death, Dynamic, Fading, Bounded, Pair0>(policy, row, one, fee, deaths, survival, lapses);
    step<Death, Dynamic, Fading, Bounded, Pair1>(policy, row, one, fee, deaths, survival, lapses);
    step<Death, Dynamic, Fading, Bounded, Pair2>(policy, row, one, fee, deaths, survival, lapses);
    step<Death, Dynamic, Fading, Bounded, Pair3>(policy, row, one, fee, deaths, survival, lapses);
  }
}

function byBound<Death, Dynamic, Fading>(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.BoundedLapse) loop<Death, Dynamic, Fading, On>(policy, after, last);
  else loop<Death, Dynamic, Fading, Off>(policy, after, last);
}

function byFade<Death, Dynamic>(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.FadingLapse) byBound<Death, Dynamic, On>(policy, shape, after, last);
  else byBound<Death, Dynamic, Off>(policy, shape, after, last);
}

function byLapse<Death>(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.DynamicLapse) byFade<Death, On>(policy, shape, after, last);
  else byFade<Death, Off>(policy, shape, after, last);
}

/** Takes the adjoints from the end of month `last` back to the end of month `after`. */
export function adjointMonths(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.DeathClaims) byLapse<On>(policy, shape, after, last);
  else byLapse<Off>(policy, shape, after, last);
}
