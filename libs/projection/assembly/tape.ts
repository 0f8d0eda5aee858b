// What a traced projection leaves behind, for the adjoint, the variants and the yearly cash flows to read.
import { EventField, Field, HORIZON, STRIP, Shape } from '../src/kernel/layout';
import { prepareLapse } from './lapse';
import { BALANCE, DEATH_BASE, LIVING_BASE, ROW, UNITS, VECTOR, whole } from './memory';

/** A row a month: the number in force at its start. */
export const OPENING_IN_FORCE = memory.data((HORIZON + 1) * STRIP * 8, 64);

/** At maturity: the account, and the living base if it is paid out, or else 0. */
export const FINAL_ACCOUNT = memory.data(STRIP * 8, 64);
export const FINAL_BASE = memory.data(STRIP * 8, 64);

/** Each event has an entry of six rows. Add its offset to these addresses. */
export const ENTRY: usize = 6 * ROW;
const TAPE = memory.data(HORIZON * 6 * STRIP * 8, 64);
// The state that held from the previous event up to this one.
export const TAPE_UNITS = TAPE;
export const TAPE_DEATH_BASE = TAPE + ROW;
export const TAPE_LIVING_BASE = TAPE + 2 * ROW;
export const TAPE_BALANCE = TAPE + 3 * ROW;
/** The claim for each death. */
export const TAPE_AT_RISK = TAPE + 4 * ROW;
/** The claims for each survivor, apart from the living base at maturity. */
export const TAPE_PAID = TAPE + 5 * ROW;

export function eventOf(policy: usize, event: usize, field: EventField): usize {
  return whole(whole(policy, Field.Events) + event * EventField.Size * 8, field);
}

export function record(entry: usize, lane: usize): void {
  v128.store(entry + lane, v128.load(lane, UNITS), TAPE_UNITS);
  v128.store(entry + lane, v128.load(lane, DEATH_BASE), TAPE_DEATH_BASE);
  v128.store(entry + lane, v128.load(lane, LIVING_BASE), TAPE_LIVING_BASE);
  v128.store(entry + lane, v128.load(lane, BALANCE), TAPE_BALANCE);
}

/** Restores what the ordinary months before an event read. */
export function rewind(policy: usize, shape: usize, entry: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const deathBase = v128.load(entry + lane, TAPE_DEATH_BASE);
    v128.store(lane, v128.load(entry + lane, TAPE_UNITS), UNITS);
    v128.store(lane, deathBase, DEATH_BASE);
    if (shape & (Shape.DynamicLapse | Shape.FadingLapse)) {
      inline.always(prepareLapse(policy, shape, lane, deathBase, v128.load(entry + lane, TAPE_LIVING_BASE)));
    }
  }
}
