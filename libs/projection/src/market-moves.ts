import { InputError } from '#errors';
import type { Curve } from '#market';
import { exp } from '#numerics';

/** 1 + Σ weight × (factor − 1), which is exactly 1 for a fund whose indices stay. */
export function fundFactor(weights: readonly number[], indexFactors?: readonly number[]): number {
  if (!indexFactors) return 1;
  if (indexFactors.length !== weights.length) {
    throw new RangeError(`a shock has ${indexFactors.length} factors for ${weights.length} indices`);
  }
  const factor = weights.reduce((sum, weight, index) => sum + weight * (indexFactors[index] - 1), 1);
  if (factor > 0 && factor < Infinity) return factor;
  throw new InputError(
    `a shock must leave every fund worth more than nothing, but multiplies one by ${factor}`,
  );
}

/** By month: the base's discount factor over that of a shocked curve. */
export type CurveShift = (month: number) => number;

export const NO_SHIFT: CurveShift = () => 1;

export const curveShift = (base: Curve, shocked: Curve = base): CurveShift =>
  shocked === base
    ? NO_SHIFT
    : (month) => exp(base.logDiscount(month / 12) - shocked.logDiscount(month / 12));

/** The three forms in which formulas read a shift. */
export function shiftIn(form: 'shift' | 'shiftStep' | 'unshift', shift: CurveShift, month: number): number {
  if (form === 'shiftStep') return month === 0 ? 1 : shift(month) / shift(month - 1);
  return form === 'shift' ? shift(month) : 1 / shift(month);
}
