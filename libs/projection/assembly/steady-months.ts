// The months between events of a policy whose shape is `Steady`, as most are. Its account is its unit value, and
//   survivors × (1 − lapse rate × multiplier) = staying + lapsing × clamp(pull / account),
// where only the last term differs between scenarios.
import { Field, Shape } from '../src/kernel/layout';
import { boundedPull, greatestPull, leastPull } from './lapse';
import {
  CLAIMS,
  DEATH_BASE,
  EXPENSES,
  EXPOSURE,
  IN_FORCE,
  LAPSE_PULL,
  ROW,
  UNIT_VALUES,
  VECTOR,
  accumulate,
  amounts,
  deflators,
  ones,
  whole,
} from './memory';
import { fillRow } from './rows';
import { Off, On, Pair0, Pair1, Pair2, Pair3, on } from './switches';
import { OPENING_IN_FORCE } from './tape';
import { excess, minus, over, plus, times } from './vector';

/** With static lapses, `staying` is the number in force, which is the same in every scenario. */
function step<Traced, Death, Dynamic, Pair>(
  row: usize,
  table: usize,
  expense: v128,
  dying: v128,
  staying: v128,
  lapsing: v128,
  low: v128,
  high: v128,
): void {
  const lane = alignof<Pair>() * VECTOR;
  const inForce = on<Dynamic>() ? v128.load(IN_FORCE + lane) : staying;
  if (on<Traced>()) v128.store(row, inForce, OPENING_IN_FORCE + lane);
  const account = v128.load(row, UNIT_VALUES + lane);
  if (on<Dynamic>()) {
    const pull = boundedPull(over(v128.load(LAPSE_PULL + lane), account), low, high);
    v128.store(IN_FORCE + lane, times(inForce, plus(staying, times(lapsing, pull))));
  }
  const weight = times(inForce, v128.load(table, lane));
  accumulate(EXPOSURE + lane, times(weight, account));
  accumulate(EXPENSES + lane, times(weight, expense));
  if (on<Death>()) {
    accumulate(CLAIMS + lane, times(weight, times(dying, excess(v128.load(DEATH_BASE + lane), account))));
  }
}

function loop<Traced, Death, Dynamic>(policy: usize, after: usize, last: usize): void {
  const deathRates = whole(policy, Field.DeathRates);
  const lapseRates = whole(policy, Field.LapseRates);
  const expenseAmounts = whole(policy, Field.Expenses);
  const intercept = amounts(policy, Field.LapseIntercept);
  const low = leastPull(policy);
  const high = greatestPull(policy);
  const one = ones();
  const firstRow = deflators;
  let common = v128.load(IN_FORCE);
  let month = after;
  do {
    const row = (month + 1) * ROW;
    const table = firstRow + row;
    const expense = v128.load64_splat(expenseAmounts + month * 8);
    const dying = v128.load64_splat(deathRates + month * 8);
    const survival = minus(one, dying);
    const lapsing = times(survival, v128.load64_splat(lapseRates + month * 8));
    const staying = on<Dynamic>() ? minus(survival, times(lapsing, intercept)) : common;
    step<Traced, Death, Dynamic, Pair0>(row, table, expense, dying, staying, lapsing, low, high);
    step<Traced, Death, Dynamic, Pair1>(row, table, expense, dying, staying, lapsing, low, high);
    step<Traced, Death, Dynamic, Pair2>(row, table, expense, dying, staying, lapsing, low, high);
    step<Traced, Death, Dynamic, Pair3>(row, table, expense, dying, staying, lapsing, low, high);
    if (!on<Dynamic>()) common = times(common, minus(survival, lapsing));
  } while (++month < last);
  if (!on<Dynamic>()) fillRow(IN_FORCE, common);
}

function byLapse<Traced, Death>(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.DynamicLapse) loop<Traced, Death, On>(policy, after, last);
  else loop<Traced, Death, Off>(policy, after, last);
}

/** Projects months `after` + 1 to `last`, of which there is at least one. */
export function steadyMonths<Traced>(policy: usize, shape: usize, after: usize, last: usize): void {
  if (shape & Shape.DeathClaims) byLapse<Traced, On>(policy, shape, after, last);
  else byLapse<Traced, Off>(policy, shape, after, last);
}
