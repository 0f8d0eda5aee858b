import { Field, Shape } from '../src/kernel/layout';
import { DEATH_BASE, LAPSE_FADE, LAPSE_PULL, LIVING_BASE, ROW, VECTOR, amounts, ones } from './memory';
import { scaleRow } from './rows';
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

/** The same for the whole strip, from the bases in hand. */
export function prepareLapses(policy: usize, shape: usize): void {
  if (shape & Shape.FadingLapse) {
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      prepareLapse(policy, shape, lane, v128.load(lane, DEATH_BASE), v128.load(lane, LIVING_BASE));
    }
  } else if (shape & Shape.DynamicLapse) {
    const guarantee = shape & Shape.LivingGuarantee ? LIVING_BASE : DEATH_BASE;
    inline.always(scaleRow(LAPSE_PULL, guarantee, amounts(policy, Field.LapseSlope)));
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

// The multiplier is intercept − pull / account, so its bounds are bounds on that ratio.
export function leastPull(policy: usize): v128 {
  return minus(amounts(policy, Field.LapseIntercept), amounts(policy, Field.LapseMax));
}

export function greatestPull(policy: usize): v128 {
  return minus(amounts(policy, Field.LapseIntercept), amounts(policy, Field.LapseMin));
}

export function boundedPull(ratio: v128, low: v128, high: v128): v128 {
  return greatest(low, least(high, ratio));
}

/** The month's lapse rate, for code that is not compiled for each shape. */
export function lapseRate(policy: usize, shape: usize, lane: usize, baseRate: v128, account: v128): v128 {
  let rate = baseRate;
  if (shape & Shape.FadingLapse)
    rate = times(rate, least(ones(), times(account, v128.load(lane, LAPSE_FADE))));
  if (shape & Shape.DynamicLapse) {
    const multiplier = dynamicMultiplier(
      account,
      v128.load(lane, LAPSE_PULL),
      amounts(policy, Field.LapseIntercept),
      amounts(policy, Field.LapseMin),
      amounts(policy, Field.LapseMax),
    );
    rate = times(rate, multiplier);
  }
  return shape & Shape.BoundedLapse ? least(ones(), rate) : rate;
}
