// Most events only roll up or ratchet. A roll-up comes before deaths, and a ratchet leaves the claim on death as it is:
// max(max(B, A) − A, 0) = max(B − A, 0). So the bases can rise first, and the month is then an ordinary one.
import { Field, Shape, Step } from '../src/kernel/layout';
import { rolledUp } from './event-month';
import { prepareLapses } from './lapse';
import { DEATH_BASE, LIVING_BASE, ROW, UNITS, UNIT_VALUES, VECTOR } from './memory';
import { copyRows } from './rows';
import { on } from './switches';
import { TAPE_AT_RISK, TAPE_PAID, record } from './tape';
import { both, excess, greatest, times } from './vector';

const LIFTS: usize = Step.RollUpDeath | Step.RollUpLiving | Step.RatchetDeath | Step.RatchetLiving;

/** Where surrenders can claim, the tape needs what only `eventMonth` records. */
export function onlyLifts(shape: usize, steps: usize): bool {
  return (steps & ~LIFTS) == 0 && (shape & Shape.BoundedLapse) == 0;
}

function accountAt(row: usize, lane: usize): v128 {
  return times(v128.load(lane, UNITS), v128.load(row + lane, UNIT_VALUES));
}

function rollUp(policy: usize, base: usize, growth: Field): void {
  v128.store(base, inline.always(rolledUp(policy, v128.load(base, 0), growth)), 0);
  v128.store(base, inline.always(rolledUp(policy, v128.load(base, 16), growth)), 16);
  v128.store(base, inline.always(rolledUp(policy, v128.load(base, 32), growth)), 32);
  v128.store(base, inline.always(rolledUp(policy, v128.load(base, 48), growth)), 48);
}

function ratchet(base: usize, row: usize): void {
  v128.store(base, greatest(v128.load(base, 0), accountAt(row, 0)), 0);
  v128.store(base, greatest(v128.load(base, 16), accountAt(row, 16)), 16);
  v128.store(base, greatest(v128.load(base, 32), accountAt(row, 32)), 32);
  v128.store(base, greatest(v128.load(base, 48), accountAt(row, 48)), 48);
}

export function liftBases<Traced>(
  policy: usize,
  shape: usize,
  month: usize,
  steps: usize,
  entry: usize,
): void {
  const row = month * ROW;
  if (on<Traced>()) for (let lane: usize = 0; lane < ROW; lane += VECTOR) inline.always(record(entry, lane));
  if (steps & Step.RollUpDeath) inline.always(rollUp(policy, DEATH_BASE, Field.DeathGrowth));
  if (steps & Step.RollUpLiving) inline.always(rollUp(policy, LIVING_BASE, Field.LivingGrowth));
  if (steps & Step.RatchetDeath) inline.always(ratchet(DEATH_BASE, row));
  if (steps & Step.RatchetLiving) inline.always(ratchet(LIVING_BASE, row));
  if (shape & Shape.DeathFollowsLiving) copyRows(DEATH_BASE, LIVING_BASE, 1);
  inline.always(prepareLapses(policy, shape));
  if (!on<Traced>()) return;
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    v128.store(entry + lane, excess(v128.load(lane, DEATH_BASE), accountAt(row, lane)), TAPE_AT_RISK);
    v128.store(entry + lane, both(0), TAPE_PAID);
  }
}
