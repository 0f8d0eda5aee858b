// One policy from the valuation date to maturity, on the unit values that are loaded.
import { EventField, Field, Outcome } from '../src/kernel/layout';
import { valueAnnuity } from './annuity';
import { eventMonth } from './event-month';
import { prepareLapses } from './lapse';
import { liftBases, onlyLifts } from './lift-bases';
import { BALANCE, DEATH_BASE, IN_FORCE, LIVING_BASE, OUTCOME, UNITS, amounts, whole } from './memory';
import { ordinaryMonths } from './ordinary-months';
import { fillRow, fillRows } from './rows';
import { ENTRY, eventOf } from './tape';
import { both } from './vector';

function open(policy: usize, shape: usize): void {
  inline.always(fillRow(UNITS, amounts(policy, Field.Units)));
  inline.always(fillRow(IN_FORCE, amounts(policy, Field.Count)));
  inline.always(fillRow(DEATH_BASE, amounts(policy, Field.DeathBase)));
  inline.always(fillRow(LIVING_BASE, amounts(policy, Field.LivingBase)));
  inline.always(fillRow(BALANCE, amounts(policy, Field.WithdrawalBalance)));
  prepareLapses(policy, shape);
  fillRows(OUTCOME, Outcome.Size, both(0));
}

/** Fills OUTCOME. A `Traced` projection does the same arithmetic, and also writes the tape. */
export function project<Traced>(pass: usize, policy: usize): void {
  const shape = whole(policy, Field.Shape);
  valueAnnuity(pass, policy);
  open(policy, shape);
  let done: usize = 0;
  for (let event: usize = 0; event < whole(policy, Field.EventCount); event++) {
    const month = eventOf(policy, event, EventField.Month);
    if (month > done + 1) ordinaryMonths<Traced>(policy, shape, done, month - 1);
    const steps = eventOf(policy, event, EventField.Steps);
    if (onlyLifts(shape, steps)) {
      liftBases<Traced>(policy, shape, month, steps, event * ENTRY);
      done = month - 1;
    } else {
      eventMonth<Traced>(policy, shape, month, steps, event * ENTRY);
      done = month;
    }
  }
}
