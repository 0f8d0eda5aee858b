import { dot, type Objective, type Quadratic } from '#numerics';

type Point = readonly number[];

/** One figure an observation, or nothing outside the model's domain. */
export type Terms = (point: Point) => Float64Array | undefined;

export const moved = (point: Point, i: number, step: number): number[] =>
  point.map((x, k) => (k === i ? x + step : x));

export const total = (terms: Float64Array): number => terms.reduce((sum, term) => sum + term, 0);

/** The terms' derivatives in each coordinate, by a difference on whichever side is in the domain. */
export function slopes(terms: Terms, point: Point): Float64Array[] {
  const here = terms(point) as Float64Array;
  return point.map((_, i) => {
    for (const step of [1e-6, -1e-6]) {
      const there = terms(moved(point, i, step));
      if (there) return there.map((term, k) => (term - here[k]) / step);
    }
    return new Float64Array(here.length);
  });
}

export const crossProducts = (columns: readonly Float64Array[]): number[][] =>
  columns.map((a) => columns.map((b) => dot(a, b)));

/** By central differences. Nothing comes back at the edge of the domain. */
export function quadraticAt(f: (point: Point) => number, point: Point, step = 3e-4): Quadratic | undefined {
  const here = f(point);
  const up = point.map((_, i) => f(moved(point, i, step)) - here);
  const down = point.map((_, i) => f(moved(point, i, -step)) - here);
  const curvature = point.map(() => point.map(() => 0));
  for (let i = 0; i < point.length; i++) {
    curvature[i][i] = (up[i] + down[i]) / (step * step);
    for (let j = 0; j < i; j++) {
      const both = (h: number): number => f(moved(moved(point, i, h), j, h)) - here;
      const cross = both(step) + both(-step) - up[i] - down[i] - up[j] - down[j];
      curvature[i][j] = curvature[j][i] = cross / (2 * step * step);
    }
  }
  if (!curvature.flat().every(Number.isFinite)) return undefined;
  return { gradient: up.map((rise, i) => (rise - down[i]) / (2 * step)), curvature };
}

/** A search asks for the point that it has just accepted once more. */
export function remembering(terms: Terms): Terms {
  let last: { point: Point; terms: Float64Array | undefined } | undefined;
  return (point) => {
    if (last?.point !== point) {
      const found = terms(point);
      last = { point, terms: found?.every(Number.isFinite) ? found : undefined };
    }
    return last.terms;
  };
}

/** Half the sum of squares, with Gauss and Newton's curvature. */
export const sumOfSquares = (residuals: Terms, tolerance: Objective['tolerance']): Objective => ({
  value(point) {
    const errors = residuals(point);
    return errors ? dot(errors, errors) / 2 : Infinity;
  },
  near(point) {
    const errors = residuals(point) as Float64Array;
    const columns = slopes(residuals, point);
    return { gradient: columns.map((column) => dot(column, errors)), curvature: crossProducts(columns) };
  },
  tolerance,
});
