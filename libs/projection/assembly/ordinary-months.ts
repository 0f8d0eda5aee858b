// The months between events, where nearly all the time goes: the units and the bases stand still.
import { Field, Shape } from '../src/kernel/layout';
import { dynamicMultiplier } from './lapse';
import {
  CLAIMS,
  DEATH_BASE,
  EXPENSES,
  EXPOSURE,
  IN_FORCE,
  LAPSE_FADE,
  LAPSE_PULL,
  ROW,
  UNITS,
  UNIT_VALUES,
  VECTOR,
  accumulate,
  amounts,
  deflators,
  ones,
  whole,
} from './memory';
import { fillRow } from './rows';
import { steadyMonths } from './steady-months';
import { Off, On, Pair0, Pair1, Pair2, Pair3, on } from './switches';
import { OPENING_IN_FORCE } from './tape';
import { excess, least, minus, times } from './vector';

/** One month of two scenarios. The state stays in memory: four pairs in flight hide the wait, and nothing spills. */
function step<Traced, Death, Dynamic, Fading, Bounded, Pair>(
  policy: usize,
  row: usize,
  deflator: usize,
  one: v128,
  common: v128,
  expense: v128,
  deathRate: v128,
  survival: v128,
  lapsing: v128,
  intercept: v128,
  lowest: v128,
  highest: v128,
): void {
  const lane = alignof<Pair>() * VECTOR;
  const account = times(v128.load(UNITS + lane), v128.load(row, UNIT_VALUES + lane));
  const inForce = on<Dynamic>() || on<Fading>() ? v128.load(IN_FORCE + lane) : common;
  const weight = times(inForce, v128.load(deflator, lane));
  if (on<Traced>()) v128.store(row, inForce, OPENING_IN_FORCE + lane);
  accumulate(EXPOSURE + lane, times(weight, account));
  accumulate(EXPENSES + lane, times(weight, expense));
  if (on<Death>()) {
    accumulate(CLAIMS + lane, times(weight, times(deathRate, excess(v128.load(DEATH_BASE + lane), account))));
  }
  // Of those who open the month, the share that survives it and then lapses.
  let lapsed = lapsing;
  if (on<Fading>()) lapsed = times(lapsed, least(one, times(account, v128.load(LAPSE_FADE + lane))));
  if (on<Dynamic>()) {
    lapsed = times(
      lapsed,
      dynamicMultiplier(account, v128.load(LAPSE_PULL + lane), intercept, lowest, highest),
    );
  }
  if (on<Bounded>()) {
    lapsed = least(survival, lapsed);
    const shortfall = excess(amounts(policy, Field.SurrenderFloor), account);
    accumulate(CLAIMS + lane, times(weight, times(lapsed, shortfall)));
  }
  if (on<Dynamic>() || on<Fading>()) v128.store(IN_FORCE + lane, times(inForce, minus(survival, lapsed)));
}

function loop<Traced, Death, Dynamic, Fading, Bounded>(policy: usize, after: usize, last: usize): void {
  const deathRates = whole(policy, Field.DeathRates);
  const lapseRates = whole(policy, Field.LapseRates);
  const expenseAmounts = whole(policy, Field.Expenses);
  const intercept = amounts(policy, Field.LapseIntercept);
  const lowest = amounts(policy, Field.LapseMin);
  const highest = amounts(policy, Field.LapseMax);
  const one = ones();
  const table = deflators;
  // With static lapses, the number in force is the same in every scenario.
  const uniform = !on<Dynamic>() && !on<Fading>();
  let common = v128.load(IN_FORCE);

  for (let month = after; month < last; month++) {
    const row = (month + 1) * ROW;
    const expense = v128.load64_splat(expenseAmounts + month * 8);
    const deathRate = v128.load64_splat(deathRates + month * 8);
    const survival = minus(one, deathRate);
    const lapsing = times(survival, v128.load64_splat(lapseRates + month * 8));
    step<Traced, Death, Dynamic, Fading, Bounded, Pair0>(
      policy,
      row,
      table + row,
      one,
      common,
      expense,
      deathRate,
      survival,
      lapsing,
      intercept,
      lowest,
      highest,
    );
    step<Traced, Death, Dynamic, Fading, Bounded, Pair1>(
      policy,
      row,
      table + row,
      one,
      common,
      expense,
      deathRate,
      survival,
      lapsing,
      intercept,
      lowest,
      highest,
    );
    step<Traced, Death, Dynamic, Fading, Bounded, Pair2>(
      policy,
      row,
      table + row,
      one,
      common,
      expense,
      deathRate,
      survival,
      lapsing,
      intercept,
      lowest,
      highest,
    );
    step<Traced, Death, Dynamic, Fading, Bounded, Pair3>(
      policy,
      row,
      table + row,
      one,
      common,
      expense,
      deathRate,
      survival,
      lapsing,
      intercept,
      lowest,
      highest,
    );
    if (uniform) common = times(common, minus(survival, lapsing));
  }
  if (uniform) fillRow(IN_FORCE, common);
}

function byBound<Traced, Death, Dynamic, Fading>(
  policy: usize,
  shape: usize,
  after: usize,
  last: usize,
): void {
  if (shape & Shape.BoundedLapse) loop<Traced, Death, Dynamic, Fading, On>(policy, after, last);
  else loop<Traced, Death, Dynamic, Fading, Off>(policy, after, last);
}

function byFade<Traced, Death, Dynamic>(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.FadingLapse) byBound<Traced, Death, Dynamic, On>(policy, shape, after, last);
  else byBound<Traced, Death, Dynamic, Off>(policy, shape, after, last);
}

function byLapse<Traced, Death>(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.DynamicLapse) byFade<Traced, Death, On>(policy, shape, after, last);
  else byFade<Traced, Death, Off>(policy, shape, after, last);
}

/** Projects months `after` + 1 to `last`, on the loop compiled for the policy's shape. */
export function ordinaryMonths<Traced>(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.Steady) steadyMonths<Traced>(policy, shape, after, last);
  else if (shape & Shape.DeathClaims) byLapse<Traced, On>(policy, shape, after, last);
  else byLapse<Traced, Off>(policy, shape, after, last);
}
