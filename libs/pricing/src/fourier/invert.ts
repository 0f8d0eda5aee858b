import { complex, exp } from '#numerics';
import { type Covered, emptyRows, Row } from '../covered.js';
import { integrateOnHyperbola } from './hyperbola.js';
import { decayedAt, integrateOnLine } from './line.js';
import { reach } from './reach.js';
import type { HedgeWeight, Integral, Transform } from './transform.js';

const LONGEST_LINE = 1 << 17;

/** A node of the hyperbola costs each strike about what twenty of the line do, but it needs far fewer. */
const lineWorthTaking = (strikes: number): number => Math.min(120 + 20 * strikes, 900);

/** The covered call at each log strike, or nothing if no contour meets the tolerance. Without `weights`, its value alone. */
export function invert(
  transform: Transform,
  logStrikes: Float64Array,
  tolerance: number,
  weights?: readonly HedgeWeight[],
): Covered | undefined {
  const rows = weights ? Row.ratio + weights.length : 1;
  // For a normal law, K(1/2) is an eighth of the variance.
  const deviation = Math.sqrt(Math.max(-8 * transform.cumulant(complex(0.5, 0)).re, 1e-28));
  // The tolerance is shared by the images on either side and the tail that is cut off.
  const integral: Integral = { transform, rows, weights: weights ?? [], tolerance: tolerance / 3, deviation };
  const covered = emptyRows(rows, logStrikes.length);
  const highest = reach(integral, 1);
  const lowest = -reach(integral, -1);

  let columns: number[] = [];
  // The images that the line takes off are of size 4 / period, and their rounding must stay within the tolerance.
  let period = (16 * Number.EPSILON) / tolerance;
  for (let column = 0; column < logStrikes.length; column++) {
    const k = logStrikes[column];
    if (k <= lowest) covered[Row.value][column] = exp(k);
    else if (k >= highest) covered.forEach((figures, row) => (figures[column] = row === Row.gamma ? 0 : 1));
    else {
      columns.push(column);
      period = Math.max(period, highest - k, k - lowest);
    }
  }
  if (columns.length === 0) return covered;

  const step = (2 * Math.PI) / period;
  let nodes = lineWorthTaking(columns.length);
  if (!decayedAt(integral, nodes * step)) {
    if (transform.lean) {
      columns = integrateOnHyperbola(integral, transform.lean, nodes * step, logStrikes, columns, covered);
      if (columns.length === 0) return covered;
    }
    nodes = LONGEST_LINE;
    if (!decayedAt(integral, nodes * step)) return undefined;
  }
  integrateOnLine(integral, period, nodes, logStrikes, columns, covered);
  return covered;
}
