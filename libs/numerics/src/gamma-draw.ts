import { exp, log, log1p } from './elementary.js';
import type { RandomStream } from './random.js';

const { sqrt } = Math;

/**
 * A gamma variate of unit scale, by Marsaglia and Tsang (2000). It takes exactly three draws from `stream` and any
 * after a rejection from `retries`, so that a change of shape leaves the later draws of `stream` where they were.
 */
export function gammaDraw(shape: number, stream: RandomStream, retries: RandomStream = stream): number {
  const boost = stream.uniform();
  const d = (shape < 1 ? shape + 1 : shape) - 1 / 3;
  const c = 1 / sqrt(9 * d);
  for (let source = stream; ; source = retries) {
    const z = source.normal();
    const u = source.uniform();
    const w = c * z;
    if (w <= -1) continue;
    const excess = w * (3 + w * (3 + w));
    const square = z * z;
    if (u < 1 - 0.0331 * square * square || log(u) < square / 2 + d * (3 * log1p(w) - excess)) {
      return d * (1 + excess) * (shape < 1 ? exp(log(boost) / shape) : 1);
    }
  }
}
