// Turns the tape into rows from which each cash flow is a weighted sum over months.
import { EventField, Field, HORIZON, STRIP, Shape } from '../src/kernel/layout';
import { lapseRate } from './lapse';
import {
  MATURITY_FACTOR,
  ROW,
  UNIT_VALUES,
  VECTOR,
  accumulate,
  amounts,
  deflators,
  monthly,
  whole,
} from './memory';
import { addRow } from './rows';
import { Off, On, Pair0, Pair1, Pair2, Pair3, on } from './switches';
import {
  ENTRY,
  FINAL_ACCOUNT,
  FINAL_BASE,
  OPENING_IN_FORCE,
  TAPE_AT_RISK,
  TAPE_DEATH_BASE,
  TAPE_PAID,
  TAPE_UNITS,
  eventOf,
  rewind,
} from './tape';
import { excess, times } from './vector';

/** A row a month: the opening number in force, times the deflator where flows are discounted. */
export const WEIGHTS = memory.data((HORIZON + 1) * STRIP * 8, 64);
// That weight times the account, the claim for each death, and the claims for each survivor.
export const ACCOUNTS = memory.data((HORIZON + 1) * STRIP * 8, 64);
/** Only a policy with death claims has these rows. */
export const AT_RISK = memory.data((HORIZON + 1) * STRIP * 8, 64);
/** Only events have a row, unless surrenders can claim. */
const PAID = memory.data((HORIZON + 1) * STRIP * 8, 64);

function spread<Discounted, Death, Pair>(row: usize, table: usize, entry: usize): void {
  const lane = alignof<Pair>() * VECTOR;
  let weight = v128.load(row, OPENING_IN_FORCE + lane);
  if (on<Discounted>()) weight = times(weight, v128.load(table + row, lane));
  const account = times(v128.load(entry, TAPE_UNITS + lane), v128.load(row, UNIT_VALUES + lane));
  v128.store(row, weight, WEIGHTS + lane);
  v128.store(row, times(weight, account), ACCOUNTS + lane);
  if (on<Death>()) {
    v128.store(row, times(weight, excess(v128.load(entry, TAPE_DEATH_BASE + lane), account)), AT_RISK + lane);
  }
}

function spreadMonths<Discounted, Death>(entry: usize, first: usize, last: usize): void {
  const table = deflators;
  for (let row = first * ROW; row <= last * ROW; row += ROW) {
    spread<Discounted, Death, Pair0>(row, table, entry);
    spread<Discounted, Death, Pair1>(row, table, entry);
    spread<Discounted, Death, Pair2>(row, table, entry);
    spread<Discounted, Death, Pair3>(row, table, entry);
  }
}

function spreadSurrenders(policy: usize, shape: usize, entry: usize, first: usize, end: usize): void {
  rewind(policy, shape, entry);
  for (let month = first; month < end; month++) {
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      const at = month * ROW + lane;
      const account = times(v128.load(entry + lane, TAPE_UNITS), v128.load(at, UNIT_VALUES));
      const rate = lapseRate(policy, shape, lane, monthly(policy, Field.LapseRates, month), account);
      const claim = times(rate, excess(amounts(policy, Field.SurrenderFloor), account));
      v128.store(at, times(v128.load(at, WEIGHTS), claim), PAID);
    }
  }
}

/** Fills the rows from the last traced projection. */
export function spreadFlows<Discounted>(policy: usize): void {
  const shape = whole(policy, Field.Shape);
  let first: usize = 1;
  for (let event: usize = 0; event < whole(policy, Field.EventCount); event++) {
    const month = eventOf(policy, event, EventField.Month);
    const entry = event * ENTRY;
    if (shape & Shape.DeathClaims) spreadMonths<Discounted, On>(entry, first, month);
    else spreadMonths<Discounted, Off>(entry, first, month);
    if (shape & Shape.BoundedLapse) spreadSurrenders(policy, shape, entry, first, month);
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      const at = month * ROW + lane;
      const weight = v128.load(at, WEIGHTS);
      v128.store(at, times(weight, v128.load(entry + lane, TAPE_AT_RISK)), AT_RISK);
      v128.store(at, times(weight, v128.load(entry + lane, TAPE_PAID)), PAID);
    }
    first = month + 1;
  }
}

/** The number of months in which survivors can claim. */
export function payingMonths(policy: usize): usize {
  return whole(policy, whole(policy, Field.Shape) & Shape.BoundedLapse ? Field.Term : Field.EventCount);
}

export function payingMonth(policy: usize, i: usize): usize {
  return whole(policy, Field.Shape) & Shape.BoundedLapse ? i + 1 : eventOf(policy, i, EventField.Month);
}

/** Adds the survivors' claims in one of those months, times `share`. */
export function addPaid(target: usize, month: usize, share: v128): void {
  addRow(target, PAID + month * ROW, share);
}

/** Adds the claim on the living base at maturity, at the MATURITY_FACTOR in hand, times `share`. */
export function addMaturityClaim(target: usize, policy: usize, share: v128): void {
  const row = whole(policy, Field.Term) * ROW;
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const benefit = times(v128.load(lane, FINAL_BASE), v128.load(lane, MATURITY_FACTOR));
    const claim = excess(benefit, v128.load(lane, FINAL_ACCOUNT));
    accumulate(target + lane, times(times(share, v128.load(row + lane, WEIGHTS)), claim));
  }
}
