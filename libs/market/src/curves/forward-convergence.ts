import { InputError } from '#errors';
import { expm1, log1p } from '#numerics';
import type { Curve } from '../market.js';

/** How a curve leaves its liquid rates. */
export interface Smoothing {
  readonly alpha: number;
  readonly firstSmoothingPoint: number;
  /** A year before that point, unless given. */
  readonly previousLiquidTerm?: number;
  /** Of the last liquid forward rate. */
  readonly weights?: readonly (readonly [term: number, weight: number])[];
}

/** The extrapolation of Solvency II from 2027: past the first smoothing point, forwards decay from the LLFR to the UFR. */
export interface ForwardConvergence extends Smoothing {
  readonly ufr: number;
  /** Continuously compounded. */
  readonly lastLiquidForwardRate: number;
}

const forward = (curve: Curve, from: number, to: number): number =>
  (curve.logDiscount(from) - curve.logDiscount(to)) / (to - from);

/** LLFR = w_F·f(L, F) + Σ w_k·f(F, t_k), where L is the liquid term before F, and the t_k are those beyond it. */
export function lastLiquidForwardRate(
  liquid: Curve,
  {
    firstSmoothingPoint,
    previousLiquidTerm = firstSmoothingPoint - 1,
    weights = [[firstSmoothingPoint, 1]],
  }: Smoothing,
): number {
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  if (Math.abs(total - 1) > 1e-9)
    throw new InputError(
      `the weights of the last liquid forward rate must sum to 1, not ${+total.toPrecision(10)}`,
    );
  return weights.reduce((sum, [term, weight]) => {
    if (!(term >= firstSmoothingPoint))
      throw new InputError(`a weight is given at ${term} years, before the first smoothing point`);
    const from = term === firstSmoothingPoint ? previousLiquidTerm : firstSmoothingPoint;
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
