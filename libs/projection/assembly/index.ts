// The projection kernel: a block of policies over a strip of scenarios. docs/projection.md gives the method.
import { EventField, Field, STRIP, Sum } from '../src/kernel/layout';
import { eventMonth } from './event-month';
import { prepareLapse } from './lapse';
import {
  BALANCE,
  CLAIMS,
  DEATH_BASE,
  EXPENSES,
  EXPOSURE,
  IN_FORCE,
  LIVING_BASE,
  ROW,
  UNITS,
  VECTOR,
  amount,
  amounts,
  whole,
} from './memory';
import { ordinaryMonths } from './ordinary-months';
import { valueUnits } from './unit-values';
import { both } from './vector';

export { growFund, loadDeflators, loadIndex } from './scenarios';

/** Memory from here on is the host's to lay out. */
export function heapBase(): usize {
  return __heap_base;
}

function open(policy: usize, shape: usize): void {
  const deathBase = amounts(policy, Field.DeathBase);
  const livingBase = amounts(policy, Field.LivingBase);
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    v128.store(lane, amounts(policy, Field.Units), UNITS);
    v128.store(lane, amounts(policy, Field.Count), IN_FORCE);
    v128.store(lane, deathBase, DEATH_BASE);
    v128.store(lane, livingBase, LIVING_BASE);
    v128.store(lane, amounts(policy, Field.WithdrawalBalance), BALANCE);
    v128.store(lane, both(0), CLAIMS);
    v128.store(lane, both(0), EXPENSES);
    v128.store(lane, both(0), EXPOSURE);
    prepareLapse(policy, shape, lane, deathBase, livingBase);
  }
}

function project(policy: usize): void {
  const shape = whole(policy, Field.Shape);
  const term = whole(policy, Field.Term);
  open(policy, shape);
  let done: usize = 0;
  for (let event = whole(policy, Field.Events); done < term; event += EventField.Size * 8) {
    const month = whole(event, EventField.Month);
    if (month > done + 1) ordinaryMonths(policy, shape, done, month - 1);
    eventMonth(policy, shape, month, whole(event, EventField.Steps));
    done = month;
  }
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/** Adds the policy in hand to the sums, a scenario at a time. Gives the first lane that is not finite, or −1. */
function tally(policy: usize, live: i32, policySums: usize, stripSums: usize): i32 {
  const groupRow = (<usize>Sum.Expenses + 1 + whole(policy, Field.Group)) * ROW;
  for (let lane = 0; lane < live; lane++) {
    const at = <usize>lane * 8;
    const claims = load<f64>(at, CLAIMS);
    const riderFees = load<f64>(at, EXPOSURE) * amount(policy, Field.RiderShare);
    const baseFees = load<f64>(at, EXPOSURE) * amount(policy, Field.BaseShare);
    const expenses = load<f64>(at, EXPENSES);
    const net = claims - riderFees;
    if (!isFinite(net * net + baseFees + expenses)) return lane;
    addTo(policySums + Sum.Claims * 8, claims);
    addTo(policySums + Sum.RiderFees * 8, riderFees);
    addTo(policySums + Sum.BaseFees * 8, baseFees);
    addTo(policySums + Sum.Expenses * 8, expenses);
    addTo(policySums + Sum.Squares * 8, net * net);
    addTo(stripSums + at + <usize>Sum.Claims * ROW, claims);
    addTo(stripSums + at + <usize>Sum.RiderFees * ROW, riderFees);
    addTo(stripSums + at + <usize>Sum.BaseFees * ROW, baseFees);
    addTo(stripSums + at + <usize>Sum.Expenses * ROW, expenses);
    addTo(stripSums + at + groupRow, net);
  }
  return -1;
}

/**
 * Projects `count` policies over the first `live` scenarios of the loaded strip, and adds to the sums.
 * Gives −1, or policy × STRIP + lane for the first result that is not finite.
 */
export function valuePolicies(
  policies: usize,
  count: i32,
  growth: usize,
  months: usize,
  live: i32,
  policySums: usize,
  stripSums: usize,
): i32 {
  for (let i = 0; i < count; i++) {
    const policy = policies + <usize>i * Field.Size * 8;
    valueUnits(policy, growth, (months + 1) * ROW);
    project(policy);
    const lane = tally(policy, live, policySums + <usize>i * Sum.Size * 8, stripSums);
    if (lane >= 0) return i * STRIP + lane;
  }
  return -1;
}
