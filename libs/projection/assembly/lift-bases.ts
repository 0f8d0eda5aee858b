// Most events only roll up or ratchet. A roll-up comes before deaths, and a ratchet leaves the claim on death as it is:
// max(max(B, A) − A, 0) = max(B − A, 0). So the bases can rise first, and the month is then an ordinary one.
import { Field, Shape, Step } from '../src/kernel/layout';
import { rolledUp } from './event-month';
import { prepareLapse } from './lapse';
import { DEATH_BASE, LIVING_BASE, ROW, UNITS, UNIT_VALUES, VECTOR } from './memory';
import { on } from './switches';
import { TAPE_AT_RISK, TAPE_PAID, record } from './tape';
import { both, excess, greatest, times } from './vector';

const LIFTS: usize = Step.RollUpDeath | Step.RollUpLiving | Step.RatchetDeath | Step.RatchetLiving;

/** Where surrenders can claim, the tape needs what only `eventMonth` records. */
export function onlyLifts(shape: usize, steps: usize): bool {
  return (steps & ~LIFTS) == 0 && (shape & Shape.BoundedLapse) == 0;
}

export function liftBases<Traced>(
  policy: usize,
  shape: usize,
  month: usize,
  steps: usize,
  entry: usize,
): void {
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    if (on<Traced>()) inline.always(record(entry, lane));
    const account = times(v128.load(lane, UNITS), v128.load(month * ROW + lane, UNIT_VALUES));
    let deathBase = v128.load(lane, DEATH_BASE);
    let livingBase = v128.load(lane, LIVING_BASE);
    if (steps & Step.RollUpDeath) deathBase = inline.always(rolledUp(policy, deathBase, Field.DeathGrowth));
    if (steps & Step.RollUpLiving)
      livingBase = inline.always(rolledUp(policy, livingBase, Field.LivingGrowth));
    if (steps & Step.RatchetDeath) deathBase = greatest(deathBase, account);
    if (steps & Step.RatchetLiving) livingBase = greatest(livingBase, account);
    if (shape & Shape.DeathFollowsLiving) deathBase = livingBase;
    v128.store(lane, deathBase, DEATH_BASE);
    v128.store(lane, livingBase, LIVING_BASE);
    inline.always(prepareLapse(policy, shape, lane, deathBase, livingBase));
    if (on<Traced>()) {
      v128.store(entry + lane, excess(deathBase, account), TAPE_AT_RISK);
      v128.store(entry + lane, both(0), TAPE_PAID);
    }
  }
}
