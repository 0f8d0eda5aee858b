import { dot, exp, log, type Matrix, solveDefinite } from '#numerics';
import type { Candidate } from './calibrator.js';
import { moved } from './derivatives.js';
import type { Estimate, FitReport } from './figures.js';
import type { Space } from './space.js';

/** A standard error beyond this, in a coordinate where 1 is a large move, says that the data hold nothing on it. */
const UNIDENTIFIED = 25;

/** The variance of a function of the estimates, from its gradient in the coordinates that are off their bounds. */
export type Variance = (gradient: readonly number[]) => number | undefined;

export const within = (matrix: Matrix, inside: readonly number[]): number[][] =>
  inside.map((i) => inside.map((j) => matrix[i][j]));

/** A trace of information is added, so that one flat direction does not hide the errors in the others. */
export const fromInformation =
  (information: Matrix): Variance =>
  (gradient) => {
    const solved = solveDefinite(information, gradient, 1e-6);
    return solved && dot(gradient, solved);
  };

/** Wald intervals by the delta method, on the log scale for a parameter that must be positive. */
function estimatesAt(
  space: Space,
  point: readonly number[],
  variance: Variance,
  quantile: number,
): Estimate[] {
  const values = space.values(point);
  const inside = space.inside(point);
  const step = 1e-5;
  const nearby = inside.map((i) => [step, -step].map((h) => space.values(moved(point, i, h))));

  return space.parameters.map((parameter) => {
    const { name, unit, lower, upper, from } = parameter;
    const value = values[name];
    const bare = { name, value, standardError: null, interval: null };
    if (name in space.held) return { ...bare, status: 'held' };
    if (!inside.includes(space.free.indexOf(parameter))) return { ...bare, status: 'on-bound' };
    const scaled = (x: number): number => (unit === 'log' ? log(x) : x / unit);
    const gradient = nearby.map(([up, down]) => (scaled(up[name]) - scaled(down[name])) / (2 * step));
    const error = Math.sqrt(variance(gradient) ?? Infinity);
    if (!(error < UNIDENTIFIED)) return { ...bare, status: 'not-identified' };
    const end = (z: number): number => {
      const x = unit === 'log' ? value * exp(z * error) : value + z * error * unit;
      return from ? x : Math.min(Math.max(x, lower), upper);
    };
    const standardError = error * (unit === 'log' ? value : unit);
    return { name, value, standardError, interval: [end(-quantile), end(quantile)], status: 'estimated' };
  });
}

/** What every fit reports. An interval is `quantile` standard errors each way. `others` counts what is estimated besides the model's parameters. */
export function inference(
  space: Space,
  { point, converged }: Candidate,
  fit: {
    variance: Variance;
    quantile: number;
    logLikelihood: number;
    observations: number;
    others?: number;
  },
): Omit<FitReport, 'model'> {
  const { logLikelihood } = fit;
  const parameters = estimatesAt(space, point, fit.variance, fit.quantile);
  const count = space.free.length + (fit.others ?? 0);
  const notes = converged ? [] : ['the search did not converge'];
  for (const { name, value, status } of parameters) {
    if (status === 'on-bound')
      notes.push(`${name} is on a bound of the search, at ${Number(value.toPrecision(4))}`);
    if (status === 'not-identified') notes.push(`the data do not identify ${name}`);
  }
  return {
    converged,
    parameters,
    notes,
    logLikelihood,
    aic: 2 * count - 2 * logLikelihood,
    bic: count * log(fit.observations) - 2 * logLikelihood,
  };
}
