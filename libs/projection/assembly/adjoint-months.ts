// The months between events, backwards.
import { Field, Shape } from '../src/kernel/layout';
import {
  D_DISCOUNTS,
  D_DEATH_BASE,
  D_IN_FORCE,
  D_LOG_GUARANTEE,
  D_LOG_UNITS,
  D_UNIT_VALUES,
} from './adjoint-state';
import { adjointSteady } from './adjoint-steady';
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
import { above, both, excess, greatest, least, minus, over, plus, times, where } from './vector';

function step<Death, Dynamic, Fading, Bounded, Pair>(
  policy: usize,
  row: usize,
  one: v128,
  feeRate: v128,
  deathRate: v128,
  survival: v128,
  baseLapseRate: v128,
  intercept: v128,
  lowest: v128,
  highest: v128,
): void {
  const lane = alignof<Pair>() * VECTOR;
  const zero = both(0);
  const units = v128.load(UNITS + lane);
  const account = times(units, v128.load(row, UNIT_VALUES + lane));
  const inForce = v128.load(row, OPENING_IN_FORCE + lane);
  const deflator = v128.load(row, DEFLATORS + lane);
  const weight = times(inForce, deflator);

  // The month's net cash flow, for each policy that opens it, is fixed + slope × account.
  let fixed = zero;
  let slope = feeRate;
  if (on<Death>()) {
    const deathBase = v128.load(DEATH_BASE + lane);
    const claiming = where(above(deathBase, account), deathRate);
    fixed = times(claiming, deathBase);
    slope = minus(slope, claiming);
    accumulate(D_DEATH_BASE + lane, times(weight, claiming));
  }

  // The lapse rate, and its derivative in log(A / G).
  let rate = baseLapseRate;
  let elasticity = zero;
  const inverse = over(one, account);
  if (on<Dynamic>()) {
    const pull = times(v128.load(LAPSE_PULL + lane), inverse);
    const unbounded = minus(intercept, pull);
    const multiplier = least(highest, greatest(lowest, unbounded));
    elasticity = where(f64x2.eq(multiplier, unbounded), times(rate, pull));
    rate = times(rate, multiplier);
  }
  if (on<Fading>()) {
    const fade = least(one, times(account, v128.load(LAPSE_FADE + lane)));
    elasticity = times(fade, plus(elasticity, where(above(one, fade), rate)));
    rate = times(rate, fade);
  }

  let surrenderClaim = zero;
  if (on<Bounded>()) {
    elasticity = where(above(one, rate), elasticity);
    rate = least(one, rate);
    const floor = amounts(policy, Field.SurrenderFloor);
    const claiming = where(above(floor, account), times(survival, rate));
    fixed = plus(fixed, times(claiming, floor));
    slope = minus(slope, claiming);
    surrenderClaim = times(deflator, excess(floor, account));
  }

  const hasFixed = on<Death>() || on<Bounded>();
  let dAccount = times(weight, slope);
  // What scales with the account accrues as fast as it is discounted, so only the rest feels the rate.
  let dDiscount = hasFixed ? times(weight, fixed) : zero;
  // The numbers in force need an adjoint only where the market moves them.
  if (on<Dynamic>() || on<Fading>()) {
    const future = v128.load(D_IN_FORCE + lane);
    const staying = times(future, survival);
    const flow = hasFixed ? plus(fixed, times(slope, account)) : times(slope, account);
    v128.store(D_IN_FORCE + lane, plus(times(deflator, flow), times(staying, minus(one, rate))));
    const lost = on<Bounded>() ? minus(staying, times(survival, surrenderClaim)) : staying;
    const loss = times(times(inForce, lost), elasticity);
    accumulate(D_LOG_GUARANTEE + lane, loss);
    // Only an account whose lapses fade can be empty.
    dAccount = minus(dAccount, times(loss, on<Fading>() ? where(above(account, zero), inverse) : inverse));
    dDiscount = hasFixed ? plus(dDiscount, loss) : loss;
  }
  v128.store(row, times(dAccount, units), D_UNIT_VALUES + lane);
  v128.store(row, dDiscount, D_DISCOUNTS + lane);
  accumulate(D_LOG_UNITS + lane, times(dAccount, account));
}

function loop<Death, Dynamic, Fading, Bounded>(policy: usize, after: usize, last: usize): void {
  const deathRates = whole(policy, Field.DeathRates);
  const lapseRates = whole(policy, Field.LapseRates);
  const fee = f64x2.neg(amounts(policy, Field.RiderShare));
  const cut = amounts(policy, Field.LapseIntercept);
  const low = amounts(policy, Field.LapseMin);
  const high = amounts(policy, Field.LapseMax);
  const one = ones();
  for (let month = last; month > after; month--) {
    const row = month * ROW;
    const dying = v128.load64_splat(deathRates + (month - 1) * 8);
    const lapsing = v128.load64_splat(lapseRates + (month - 1) * 8);
    const living = minus(one, dying);
    step<Death, Dynamic, Fading, Bounded, Pair0>(
      policy,
      row,
      one,
      fee,
      dying,
      living,
      lapsing,
      cut,
      low,
      high,
    );
    step<Death, Dynamic, Fading, Bounded, Pair1>(
      policy,
      row,
      one,
      fee,
      dying,
      living,
      lapsing,
      cut,
      low,
      high,
    );
    step<Death, Dynamic, Fading, Bounded, Pair2>(
      policy,
      row,
      one,
      fee,
      dying,
      living,
      lapsing,
      cut,
      low,
      high,
    );
    step<Death, Dynamic, Fading, Bounded, Pair3>(
      policy,
      row,
      one,
      fee,
      dying,
      living,
      lapsing,
      cut,
      low,
      high,
    );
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
  if (last == after) return;
  if (shape & Shape.Steady) adjointSteady(policy, shape, after, last);
  else if (shape & Shape.DeathClaims) byLapse<On>(policy, shape, after, last);
  else byLapse<Off>(policy, shape, after, last);
}
