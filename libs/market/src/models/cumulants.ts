import { type Complex, complex, cos, sin } from '#numerics';
import type { Cumulants, Process, Strip } from './model.js';

export const cumulantsFrom = (nth: (n: number) => number): Cumulants => [nth(1), nth(2), nth(3), nth(4)];

/** f′(x) of an analytic function that is real on the real line, by a complex step, which has no cancellation. */
export const slopeAt = (f: (z: Complex) => Complex, x: number, step = 1e-9): number =>
  f(complex(x, step)).im / step;

const POINTS = 32;

/** Derivatives 0 to `order` at 0 of a cumulant function, by Cauchy's integral on a circle inside its strip. */
export function contourDerivatives(f: (z: Complex) => Complex, radius: number, order: number): number[] {
  const sums = new Array<number>(order + 1).fill(0);
  let phase = 0;
  // The lower half of the circle mirrors the upper.
  for (let j = 0; j < POINTS; j++) {
    const angle = (Math.PI * (j + 0.5)) / POINTS;
    const { re, im } = f(complex(radius * cos(angle), radius * sin(angle)));
    phase = im - 2 * Math.PI * Math.round((im - phase) / (2 * Math.PI));
    for (let n = 1, power = radius; n <= order; n++, power *= radius) {
      sums[n] += (re * cos(n * angle) + phase * sin(n * angle)) / power;
    }
  }
  let factorial = 1;
  return sums.map((sum, n) => ((factorial *= Math.max(n, 1)) * sum) / POINTS);
}

/** The circle is well inside the strip and any zero of the transform. */
function contourCumulants(f: (z: Complex) => Complex, { lower, upper }: Strip): Cumulants {
  const reach = Math.min(1, -lower, upper) / 4;
  const variance = (f(complex(reach)).re + f(complex(-reach)).re) / (reach * reach);
  const derivatives = contourDerivatives(f, Math.min(reach, 0.25 / Math.sqrt(Math.abs(variance))), 4);
  return cumulantsFrom((n) => derivatives[n]);
}

/** A process whose increments depend on a state, and whose cumulants have no short formula. */
export const dependentProcess = (
  cumulantFunction: Process['cumulantFunction'],
  strip: Process['strip'],
): Process => ({
  cumulantFunction,
  strip,
  cumulants: (years) => contourCumulants((z) => cumulantFunction(z, years), strip(years)),
  independentIncrements: false,
  stationaryIncrements: false,
});
