import { Field, Shape } from '../src/kernel/layout';
import { LAPSE_FADE, LAPSE_PULL, amounts } from './memory';
import { both, greatest, least, minus, over, times } from './vector';

/** Stores what the lapse rate needs of the bases, which change only at events. */
export function prepareLapse(
  policy: usize,
  shape: usize,
  lane: usize,
  deathBase: v128,
  livingBase: v128,
): void {
  if (shape & Shape.DynamicLapse) {
    const guarantee = shape & Shape.LivingGuarantee ? livingBase : deathBase;
    v128.store(lane, times(amounts(policy, Field.LapseSlope), guarantee), LAPSE_PULL);
  }
  if (shape & Shape.FadingLapse) {
    const yearly = times(amounts(policy, Field.WithdrawalRate), livingBase);
    // Staying finite makes the fade 0 for an empty account, and 1 for any other where nothing is withdrawn.
    v128.store(lane, least(both(f64.MAX_VALUE), f64x2.abs(over(both(1), yearly))), LAPSE_FADE);
  }
}

/** An empty account gives `lowest` or `highest`, never NaN; the fade then stops its lapses. */
export function dynamicMultiplier(
  account: v128,
  pull: v128,
  intercept: v128,
  lowest: v128,
  highest: v128,
): v128 {
  return least(highest, greatest(lowest, minus(intercept, over(pull, account))));
}
