// `liftBases`, backwards. Its month has already gone back as an ordinary one.
import { Field, Shape, Step } from '../src/kernel/layout';
import { perUnit, rollSlope } from './adjoint-event';
import {
  D_DEATH_BASE,
  D_DISCOUNTS,
  D_LIVING_BASE,
  D_LOG_GUARANTEE,
  D_LOG_UNITS,
  D_UNIT_VALUES,
} from './adjoint-state';
import { rolledUp } from './event-month';
import { ROW, UNIT_VALUES, VECTOR, accumulate } from './memory';
import { TAPE_DEATH_BASE, TAPE_LIVING_BASE, TAPE_UNITS } from './tape';
import { above, both, greatest, minus, plus, times, unless, where } from './vector';

/** Takes the adjoint in the row `dBase` back to the row `opening`, and gives a ratchet's share of it to the account. */
function lower(
  policy: usize,
  row: usize,
  entry: usize,
  opening: usize,
  dBase: usize,
  growth: Field,
  rolls: bool,
  ratchets: bool,
  setsLapses: bool,
): void {
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
    const units = v128.load(entry + lane, TAPE_UNITS);
    const account = times(units, v128.load(row + lane, UNIT_VALUES));
    const base = v128.load(opening + lane);
    const rolled = rolls ? inline.always(rolledUp(policy, base, growth)) : base;
    let adjoint = v128.load(dBase + lane);
    if (setsLapses) {
      const lifted = ratchets ? greatest(rolled, account) : rolled;
      adjoint = plus(adjoint, inline.always(perUnit(v128.load(lane, D_LOG_GUARANTEE), lifted)));
      v128.store(lane, both(0), D_LOG_GUARANTEE);
    }
    if (ratchets) {
      const kept = above(rolled, account);
      const dAccount = unless(kept, adjoint);
      const dLogAccount = times(dAccount, account);
      accumulate(D_UNIT_VALUES + row + lane, times(dAccount, units));
      accumulate(D_LOG_UNITS + lane, dLogAccount);
      v128.store(row + lane, minus(v128.load(row + lane, D_DISCOUNTS), dLogAccount), D_DISCOUNTS);
      adjoint = where(kept, adjoint);
    }
    if (rolls) adjoint = times(adjoint, inline.always(rollSlope(policy, base, growth)));
    v128.store(dBase + lane, adjoint);
  }
}

export function adjointLift(policy: usize, shape: usize, month: usize, steps: usize, entry: usize): void {
  if (shape & Shape.DeathFollowsLiving) {
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      accumulate(D_LIVING_BASE + lane, v128.load(lane, D_DEATH_BASE));
      v128.store(lane, both(0), D_DEATH_BASE);
    }
  }
  const lapsesMove = (shape & (Shape.DynamicLapse | Shape.FadingLapse)) != 0;
  const onLiving = (shape & (Shape.LivingGuarantee | Shape.DeathFollowsLiving)) != 0;
  // A base that stands still has the same log on both sides, so D_LOG_GUARANTEE can wait for an earlier event.
  if (steps & (Step.RollUpDeath | Step.RatchetDeath)) {
    const rolls = (steps & Step.RollUpDeath) != 0;
    const ratchets = (steps & Step.RatchetDeath) != 0;
    lower(
      policy,
      month * ROW,
      entry,
      TAPE_DEATH_BASE + entry,
      D_DEATH_BASE,
      Field.DeathGrowth,
      rolls,
      ratchets,
      lapsesMove && !onLiving,
    );
  }
  if (steps & (Step.RollUpLiving | Step.RatchetLiving)) {
    const rolls = (steps & Step.RollUpLiving) != 0;
    const ratchets = (steps & Step.RatchetLiving) != 0;
    lower(
      policy,
      month * ROW,
      entry,
      TAPE_LIVING_BASE + entry,
      D_LIVING_BASE,
      Field.LivingGrowth,
      rolls,
      ratchets,
      lapsesMove && onLiving,
    );
  }
}
