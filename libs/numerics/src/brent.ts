import { NumericalError } from '#errors';

const MOST_STEPS = 500;

/** Brent's method: an x within `tolerance` of a root of f, which must change sign between `low` and `high`. */
export function brentRoot(f: (x: number) => number, low: number, high: number, tolerance = 1e-14): number {
  const valueAt = (x: number): number => {
    const value = f(x);
    if (Number.isNaN(value)) throw new NumericalError(`the search for a root met no number at ${x}`);
    return value;
  };
  // The root lies between `best` and `far`; `last` is the previous best.
  let [last, fLast, best, fBest] = [low, valueAt(low), high, valueAt(high)];
  if (Math.sign(fLast) * Math.sign(fBest) > 0) {
    throw new NumericalError(
      `no root is bracketed: the values at ${low} and ${high} are ${fLast} and ${fBest}`,
    );
  }
  let [far, fFar] = [last, fLast];
  let step = best - last;
  let stepBefore = step;

  for (let i = 0; i < MOST_STEPS; i++) {
    if (Math.abs(fFar) < Math.abs(fBest)) {
      [last, fLast] = [best, fBest];
      [best, fBest, far, fFar] = [far, fFar, best, fBest];
    }
    const least = 2 * Number.EPSILON * Math.abs(best) + tolerance / 2;
    const half = (far - best) / 2;
    if (fBest === 0 || Math.abs(half) <= least) return best;

    // The secant, or with three distinct points an inverse parabola.
    const slope = (best - last) / (fBest - fLast);
    const bend = last === far ? 0 : ((far - last) / (fFar - fLast) - slope) / (fFar - fBest);
    const trial = -fBest * (slope - fLast * bend);
    const converging = Math.abs(stepBefore) >= least && Math.abs(trial) < Math.abs(stepBefore) / 2;
    if (converging && trial / half > 0 && trial / half < 1.5) [stepBefore, step] = [step, trial];
    else stepBefore = step = half;

    [last, fLast] = [best, fBest];
    best += Math.abs(step) > least ? step : Math.sign(half) * least;
    fBest = valueAt(best);
    if (fBest > 0 === fFar > 0) {
      [far, fFar] = [last, fLast];
      stepBefore = step = best - last;
    }
  }
  throw new NumericalError(`no root was found between ${low} and ${high} in ${MOST_STEPS} steps`);
}
