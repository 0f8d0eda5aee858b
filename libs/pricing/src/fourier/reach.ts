import { complex, log } from '#numerics';
import type { Integral } from './transform.js';

/**
 * How far the log strike can go above (side 1) or below (side −1) the forward before the option out of the money is
 * worth less than the tolerance. By Chernoff's bound that is (K(p) − log tolerance) / |p − 1/2| for any p outside
 * (0, 1) at which K is finite. The ratio has one minimum, which is sought from the normal law's downward.
 */
export function reach({ transform, weights, tolerance, deviation }: Integral, side: 1 | -1): number {
  const digits = -log(tolerance);
  let room = side > 0 ? transform.upper - 1 : -transform.lower;
  for (const { lower, upper } of weights) room = Math.min(room, side > 0 ? upper - 1 : -lower);

  let best = Infinity;
  let distance = Math.min(Math.sqrt(2 * digits) / deviation, 0.5 + 0.9 * room);
  for (; distance > 0.5; distance *= 0.7) {
    const p = complex(0.5 + side * distance, 0);
    let size = 1;
    for (const weight of weights) size = Math.max(size, Math.abs(weight.at(p).re));
    const bound = (transform.cumulant(p).re + (size === 1 ? 0 : log(size)) + digits) / distance;
    if (bound < best && bound > 0) best = bound;
    else if (best < Infinity) break;
  }
  return Math.min(best, 2 * digits);
}
