import { type Matrix, solveDefinite } from './cholesky.js';

const { abs, max, min } = Math;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export interface Quadratic {
  readonly gradient: readonly number[];
  /** The Hessian, or what stands in for it. */
  readonly curvature: Matrix;
}

/** A function of coordinates in which a move of 1 is a large one. */
export interface Objective {
  /** Infinity outside its domain. */
  value(point: readonly number[]): number;
  near(point: readonly number[]): Quadratic;
  /** A fall from `value` that is too small to seek. */
  tolerance(value: number): number;
}

export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface Minimum {
  readonly point: number[];
  readonly value: number;
  /** The further fall that the last quadratic promised: Infinity if that had no minimum. */
  readonly shortfall: number;
}

const LEAST_DAMPING = 1e-10;
const MOST_DAMPING = 1e4;
const LONGEST_MOVE = 1;

/** Levenberg and Marquardt's damped Newton method. A coordinate that presses on the box is held there. */
export function minimise(
  objective: Objective,
  start: readonly number[],
  box: Box,
  mostSteps: number,
): Minimum {
  const clamp = (x: number, i: number): number => min(max(x, box.lower[i]), box.upper[i]);
  let point = start.map(clamp);
  let value = objective.value(point);
  if (!(value < Infinity)) return { point, value: Infinity, shortfall: Infinity };

  for (let steps = 0, damping = 1e-3; ; steps++) {
    const { gradient, curvature } = objective.near(point);
    const free = [...point.keys()].filter((i) => point[i] !== (gradient[i] > 0 ? box.lower : box.upper)[i]);
    const downhill = free.map((i) => -gradient[i]);
    const matrix = free.map((i) => free.map((j) => curvature[i][j]));
    const size = max(1e-300, ...matrix.map((row, i) => abs(row[i])));
    const newton = solveDefinite(matrix, downhill, LEAST_DAMPING * size);
    const shortfall = newton ? dot(newton, downhill) / 2 : Infinity;
    if (shortfall <= objective.tolerance(value) || steps >= mostSteps) return { point, value, shortfall };

    for (; ; damping *= 4) {
      if (damping > MOST_DAMPING) return { point, value, shortfall };
      const move = solveDefinite(matrix, downhill, damping * size);
      if (!move?.every((length) => abs(length) <= LONGEST_MOVE)) continue;
      const trial = [...point];
      free.forEach((i, k) => (trial[i] = clamp(point[i] + move[k], i)));
      const reached = objective.value(trial);
      if (!(reached < value)) continue;
      const gain = (value - reached) / (dot(move, downhill) / 2);
      damping = max(LEAST_DAMPING, damping * (gain > 0.5 ? 0.2 : 2));
      [point, value] = [trial, reached];
      break;
    }
  }
}
