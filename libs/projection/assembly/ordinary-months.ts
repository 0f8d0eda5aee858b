// The months between events, where nearly all the time goes: the units and the bases stand still.
import { Field, Shape } from '../src/kernel/layout';
import { dynamicMultiplier } from './lapse';
import {
  CLAIMS,
  DEATH_BASE,
  DEFLATORS,
  EXPENSES,
  EXPOSURE,
  IN_FORCE,
  LAPSE_FADE,
  LAPSE_PULL,
  ROW,
  UNITS,
  UNIT_VALUES,
  VECTOR,
  amounts,
  whole,
} from './memory';
import { Off, On, on } from './switches';
import { both, excess, least, minus, plus, times } from './vector';

/** One month waits on the last for a single multiplication or addition, so the processor overlaps several. */
function loop<Death, Dynamic, Fading, Bounded>(policy: usize, after: usize, last: usize): void {
  const deathRates = whole(policy, Field.DeathRates);
  const lapseRates = whole(policy, Field.LapseRates);
  const expenseAmounts = whole(policy, Field.Expenses);
  const intercept = amounts(policy, Field.LapseIntercept);
  const lowest = amounts(policy, Field.LapseMin);
  const highest = amounts(policy, Field.LapseMax);
  const floor = amounts(policy, Field.SurrenderFloor);
  const one = both(1);

  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const units = v128.load(lane, UNITS);
    const deathBase = v128.load(lane, DEATH_BASE);
    const pull = v128.load(lane, LAPSE_PULL);
    const fade = v128.load(lane, LAPSE_FADE);
    let inForce = v128.load(lane, IN_FORCE);
    let claims = v128.load(lane, CLAIMS);
    let expenses = v128.load(lane, EXPENSES);
    let exposure = v128.load(lane, EXPOSURE);

    let at = (after + 1) * ROW + lane;
    for (let entry = after * 8; entry < last * 8; entry += 8) {
      const account = times(units, v128.load(at, UNIT_VALUES));
      const weight = times(inForce, v128.load(at, DEFLATORS));
      exposure = plus(exposure, times(weight, account));
      expenses = plus(expenses, times(weight, v128.load64_splat(expenseAmounts + entry)));

      const deathRate = v128.load64_splat(deathRates + entry);
      const survival = minus(one, deathRate);
      if (on<Death>()) claims = plus(claims, times(weight, times(deathRate, excess(deathBase, account))));

      let lapseRate = v128.load64_splat(lapseRates + entry);
      if (on<Fading>()) lapseRate = times(lapseRate, least(one, times(account, fade)));
      if (on<Dynamic>())
        lapseRate = times(lapseRate, dynamicMultiplier(account, pull, intercept, lowest, highest));
      if (on<Bounded>()) {
        lapseRate = least(one, lapseRate);
        claims = plus(claims, times(weight, times(times(survival, lapseRate), excess(floor, account))));
      }
      inForce = times(inForce, times(survival, minus(one, lapseRate)));
      at += ROW;
    }

    v128.store(lane, inForce, IN_FORCE);
    v128.store(lane, claims, CLAIMS);
    v128.store(lane, expenses, EXPENSES);
    v128.store(lane, exposure, EXPOSURE);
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

/** Projects months `after` + 1 to `last`, on the loop compiled for the policy's shape. */
export function ordinaryMonths(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.DeathClaims) byLapse<On>(policy, shape, after, last);
  else byLapse<Off>(policy, shape, after, last);
}
