// Given the jumps, the clock or the regimes' path, these models are lognormal. Their prices are then averages of
// Black-Scholes prices, which share nothing with the Fourier pricer and so check it.
import { NumericalError } from '#errors';
import { exp, normalCdf } from '#numerics';
import { normalDensity } from '../black-scholes.js';
import { type Covered, emptyRows, Row } from '../covered.js';

export interface Lognormal {
  readonly weight: number;
  /** The log of its mean. */
  readonly shift: number;
  readonly variance: number;
}

export function coverMixture(parts: readonly Lognormal[], logStrikes: Float64Array): Covered {
  const covered = emptyRows(Row.ratio, logStrikes.length);
  logStrikes.forEach((k, column) => {
    const strike = exp(k);
    if (strike === 0) return;
    for (const { weight, shift, variance } of parts) {
      const deviation = Math.sqrt(variance);
      const d2 = (shift === k ? 0 : (shift - k) / deviation) - deviation / 2;
      const unexercised = normalCdf(-d2 - deviation);
      const share = unexercised > 0 ? exp(shift) * unexercised : 0;
      covered[Row.value][column] += weight * (share + strike * normalCdf(d2));
      covered[Row.delta][column] += weight * share;
      if (deviation > 0) covered[Row.gamma][column] += (weight * strike * normalDensity(d2)) / deviation;
    }
  });
  return covered;
}

/** A mixture that is an integral: `partsAt` gives its trapezoid rule, whose step is halved until the value settles. */
export function coverIntegral(
  partsAt: (step: number) => Lognormal[],
  logStrikes: Float64Array,
  tolerance: number,
): Covered {
  let last = coverMixture(partsAt(1 / 8), logStrikes);
  for (let step = 1 / 16; step > 1e-5; step /= 2) {
    const next = coverMixture(partsAt(step), logStrikes);
    const moved = (k: number, i: number): number =>
      Math.abs(next[Row.value][i] - last[Row.value][i]) / exp(k / 2);
    if (logStrikes.every((k, i) => k === -Infinity || moved(k, i) <= tolerance)) return next;
    last = next;
  }
  throw new NumericalError(
    `the integral over Black-Scholes prices did not reach a tolerance of ${tolerance}`,
  );
}

/** The tanh-sinh rule on (0, 1), which is not troubled by the ends. `rest` is 1 − x without cancellation. */
export function unitInterval(step: number): { x: number; rest: number; weight: number }[] {
  const half = Math.ceil(3.25 / step);
  return Array.from({ length: 2 * half + 1 }, (_, i) => {
    const growth = exp((i - half) * step);
    const odds = exp((Math.PI / 2) * (growth - 1 / growth));
    const [x, rest] = [odds / (1 + odds), 1 / (1 + odds)];
    return { x, rest, weight: step * (Math.PI / 2) * (growth + 1 / growth) * x * rest };
  });
}
