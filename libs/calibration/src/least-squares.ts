import { InputError, NumericalError } from '#errors';
import { dot, log, minimise, studentInterval } from '#numerics';
import type { Calibrator, Candidate } from './calibrator.js';
import { crossProducts, remembering, slopes, sumOfSquares, type Terms } from './derivatives.js';
import type { FitReport } from './figures.js';
import { LOG_TWO_PI } from './history/densities.js';
import { fromInformation, inference, within } from './inference.js';
import type { Space, Values } from './space.js';

export interface QuoteFit {
  readonly space: Space;
  readonly starts: readonly Values[];
  readonly seconds: number;
  readonly count: number;
  model(values: Values): FitReport['model'];
  /** Model less market for each quote, in the unit that is reported. It may throw outside the model's domain. */
  errors(values: Values): Float64Array;
}

/** An error below this, in volatility points or basis points, is the pricer's own. */
const EXACT = 1e-5;

/** Least squares, read as maximum likelihood under independent normal errors of one variance. */
export function leastSquares(fit: QuoteFit): Calibrator & { readonly space: Space } {
  const { space, count } = fit;
  const residuals: Terms = remembering((point) => {
    try {
      return fit.errors(space.values(point));
    } catch (error) {
      if (error instanceof InputError || error instanceof NumericalError) return undefined;
      throw error;
    }
  });
  const meanSquare = (halfSum: number): number => (2 * halfSum) / count + EXACT * EXACT;
  const loss = (halfSum: number): number => (count / 2) * (LOG_TWO_PI + 1 + log(meanSquare(halfSum)));

  return {
    space,
    starts: fit.starts.length,
    seconds: fit.seconds,

    search(start): Candidate | undefined {
      // A fall of one mean square in half the sum is a gain of 1 in log-likelihood.
      const objective = sumOfSquares(residuals, (value) => 1e-4 * meanSquare(value));
      const { point, value, shortfall } = minimise(objective, space.point(fit.starts[start]), space, 120);
      if (!(value < Infinity)) return undefined;
      return { point, loss: loss(value), converged: shortfall <= 0.05 * meanSquare(value) };
    },

    report(best, confidence): FitReport {
      const errors = residuals(best.point) as Float64Array;
      const squares = dot(errors, errors);
      const inside = space.inside(best.point);
      const noise = (meanSquare(squares / 2) * count) / (count - inside.length);
      const information = within(crossProducts(slopes(residuals, best.point)), inside).map((row) =>
        row.map((entry) => entry / noise),
      );
      const variance = fromInformation(information);
      return {
        model: fit.model(space.values(best.point)),
        ...inference(space, best, {
          variance,
          quantile: studentInterval(confidence, count - inside.length),
          logLikelihood: -best.loss,
          observations: count,
          others: 1,
        }),
        errors: Array.from(errors),
        rmse: Math.sqrt(squares / count),
        largestError: errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0),
      };
    },
  };
}
