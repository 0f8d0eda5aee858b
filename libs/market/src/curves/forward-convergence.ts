import { InputError } from '#errors';
import { expm1, log1p } from '#numerics';
import type { Curve } from '../market.js';

/** The extrapolation of Solvency II from 2027: past the first smoothing point, forwards decay from the LLFR to the UFR. */
export interface ForwardConvergence {
  readonly ufr: number;
  readonly alpha: number;
  readonly firstSmoothingPoint: number;
  /** Continuously compounded. */
  readonly lastLiquidForwardRate: number;
  /** Those that gave it, so that it can be found again from shocked rates. */
  readonly weights?: readonly (readonly [term: number, weight: number])[];
}

const forward = (curve: Curve, from: number, to: number): number =>
  (curve.logDiscount(from) - curve.logDiscount(to)) / (to - from);

/** LLFR = w_F·f(F − 1, F) + Σ w_k·f(F, t_k), over the liquid terms t_k beyond F. */
export function lastLiquidForwardRate(
  liquid: Curve,
  firstSmoothingPoint: number,
  weights: readonly (readonly [term: number, weight: number])[],
): number {
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  if (Math.abs(total - 1) > 1e-9)
    throw new InputError(
      `the weights of the last liquid forward rate must sum to 1, not ${+total.toPrecision(10)}`,
    );
  return weights.reduce((sum, [term, weight]) => {
    if (!(term >= firstSmoothingPoint))
      throw new InputError(`a weight is given at ${term} years, before the first smoothing point`);
    const from = term === firstSmoothingPoint ? term - 1 : firstSmoothingPoint;
    return sum + weight * forward(liquid, from, term);
  }, 0);
}

/** f(F, F + h) = ω + (LLFR − ω)·(1 − e^(−αh)) / (αh) */
export function convergentLogDiscount(liquid: Curve, tail: ForwardConvergence, years: number): number {
  const beyond = years - tail.firstSmoothingPoint;
  if (beyond <= 0) return liquid.logDiscount(years);
  const omega = log1p(tail.ufr);
  const decay = -expm1(-tail.alpha * beyond) / tail.alpha;
  return (
    liquid.logDiscount(tail.firstSmoothingPoint) -
    omega * beyond -
    (tail.lastLiquidForwardRate - omega) * decay
  );
}
