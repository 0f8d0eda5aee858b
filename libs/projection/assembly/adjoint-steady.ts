// `steadyMonths`, backwards. The units never change, so they need no adjoint.
import { Field, Shape } from '../src/kernel/layout';
import { D_DEATH_BASE, D_DISCOUNTS, D_IN_FORCE, D_LOG_GUARANTEE, D_UNIT_VALUES } from './adjoint-state';
import { boundedPull, greatestPull, leastPull } from './lapse';
import {
  DEATH_BASE,
  DEFLATORS,
  LAPSE_PULL,
  ROW,
  UNIT_VALUES,
  VECTOR,
  accumulate,
  amounts,
  ones,
  whole,
} from './memory';
import { Off, On, Pair0, Pair1, Pair2, Pair3, on } from './switches';
import { OPENING_IN_FORCE } from './tape';
import { above, both, minus, over, plus, times, where } from './vector';

function step<Death, Dynamic, Pair>(
  row: usize,
  one: v128,
  fee: v128,
  dying: v128,
  staying: v128,
  lapsing: v128,
  low: v128,
  high: v128,
): void {
  const lane = alignof<Pair>() * VECTOR;
  const account = v128.load(row, UNIT_VALUES + lane);
  const inForce = v128.load(row, OPENING_IN_FORCE + lane);
  const deflator = v128.load(row, DEFLATORS + lane);

  // The month's discounted net cash flow, for each policy that opens it, is fixed + slope × account.
  let slope = times(deflator, fee);
  let fixed = both(0);
  if (on<Death>()) {
    const deathBase = v128.load(DEATH_BASE + lane);
    const claiming = times(deflator, where(above(deathBase, account), dying));
    accumulate(D_DEATH_BASE + lane, times(inForce, claiming));
    fixed = times(claiming, deathBase);
    slope = minus(slope, claiming);
  }
  let dAccount = times(inForce, slope);
  let dDiscount = on<Death>() ? times(inForce, fixed) : fixed;

  if (on<Dynamic>()) {
    const inverse = over(one, account);
    const unbounded = times(v128.load(LAPSE_PULL + lane), inverse);
    const pull = boundedPull(unbounded, low, high);
    const kept = times(lapsing, pull);
    const future = v128.load(D_IN_FORCE + lane);
    const flow = on<Death>() ? plus(fixed, times(slope, account)) : times(slope, account);
    v128.store(D_IN_FORCE + lane, plus(flow, times(future, plus(staying, kept))));
    const loss = times(times(inForce, future), where(f64x2.eq(pull, unbounded), kept));
    accumulate(D_LOG_GUARANTEE + lane, loss);
    dAccount = minus(dAccount, times(loss, inverse));
    dDiscount = on<Death>() ? plus(dDiscount, loss) : loss;
  }
  v128.store(row, dAccount, D_UNIT_VALUES + lane);
  v128.store(row, dDiscount, D_DISCOUNTS + lane);
}

function loop<Death, Dynamic>(policy: usize, after: usize, last: usize): void {
  const deathRates = whole(policy, Field.DeathRates);
  const lapseRates = whole(policy, Field.LapseRates);
  const fee = f64x2.neg(amounts(policy, Field.RiderShare));
  const intercept = amounts(policy, Field.LapseIntercept);
  const low = leastPull(policy);
  const high = greatestPull(policy);
  const one = ones();
  let month = last;
  do {
    const row = month-- * ROW;
    const dying = v128.load64_splat(deathRates + month * 8);
    const survival = minus(one, dying);
    const lapsing = times(survival, v128.load64_splat(lapseRates + month * 8));
    const staying = minus(survival, times(lapsing, intercept));
    step<Death, Dynamic, Pair0>(row, one, fee, dying, staying, lapsing, low, high);
    step<Death, Dynamic, Pair1>(row, one, fee, dying, staying, lapsing, low, high);
    step<Death, Dynamic, Pair2>(row, one, fee, dying, staying, lapsing, low, high);
    step<Death, Dynamic, Pair3>(row, one, fee, dying, staying, lapsing, low, high);
  } while (month > after);
}

function byLapse<Death>(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.DynamicLapse) loop<Death, On>(policy, after, last);
  else loop<Death, Off>(policy, after, last);
}

/** Takes the adjoints from the end of month `last` back to the end of an earlier month, `after`. */
export function adjointSteady(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.DeathClaims) byLapse<On>(policy, shape, after, last);
  else byLapse<Off>(policy, shape, after, last);
}
