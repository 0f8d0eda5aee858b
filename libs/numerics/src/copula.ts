import { cholesky, type Matrix } from './cholesky.js';
import { gammaDraw } from './gamma-draw.js';
import { normalQuantile } from './normal.js';
import type { RandomStream } from './random.js';
import { studentTail } from './student.js';

export interface Copula {
  readonly correlation: Matrix;
  /** A whole number. Without it the copula is Gaussian. */
  readonly degreesOfFreedom?: number;
}

/** A tail is found by subtracting from 1, which leaves nothing of a smaller one. */
const LEAST_TAIL = 1e-15;

/** Correlates independent values by a lower triangular factor. */
export const correlated = (lower: Matrix, independent: readonly number[]): number[] =>
  lower.map((row, i) => {
    let sum = 0;
    for (let k = 0; k <= i; k++) sum += row[k] * independent[k];
    return sum;
  });

/** Each draw is a list of standard normal scores, joined by the copula. A refusal names the matrix by `path`. */
export function copulaScores(
  { correlation, degreesOfFreedom: freedom }: Copula,
  path?: string,
): (stream: RandomStream) => number[] {
  const lower = cholesky(correlation, path);
  return (stream) => {
    const independent = lower.map(() => stream.normal());
    const normals = correlated(lower, independent);
    if (freedom === undefined) return normals;
    // One chi-square divides them all, which is what makes their extremes come together.
    const scale = Math.sqrt(freedom / (2 * gammaDraw(freedom / 2, stream)));
    return normals.map((z) => {
      const tail = Math.max(LEAST_TAIL, studentTail(Math.abs(z) * scale, freedom));
      return -Math.sign(z) * normalQuantile(tail);
    });
  };
}
