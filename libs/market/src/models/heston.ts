import { cScale } from '#numerics';
import { z } from 'zod';
import { lognormalCumulant } from './black-scholes.js';
import { dependentProcess } from './cumulants.js';
import type { Model, PathSimulator } from './model.js';
import { noMeasure, per } from './parameters.js';
import { SplitShock } from './split-shock.js';
import { SquareRootScheme } from './square-root-scheme.js';
import { explosionTime, firstYearMean, squareRootTransform, stripWhere } from './square-root.js';

const { max, sqrt } = Math;

const variance = z.number().min(0).max(9);

const schema = z.strictObject({
  type: z.literal('heston'),
  v0: variance.describe("Today's variance"),
  kappa: z.number().min(0).describe('Speed of mean reversion'),
  theta: variance.describe('Long-run variance'),
  xi: z.number().min(0).max(20).describe('Volatility of the variance'),
  rho: z.number().min(-1).max(1).describe('Correlation of the index with its variance'),
  per,
  measure: noMeasure('heston'),
});

type Parameters = z.infer<typeof schema>;

const volatility = (parameters: Parameters): number => sqrt(firstYearMean(parameters));

/**
 * The shock is the index's own Brownian motion. The part of the return that goes with the variance is a multiple of the
 * variance's surprise, compensated under the scheme's own law; the rest is lognormal. So the martingale is exact.
 */
function simulator(parameters: Parameters, step: number): PathSimulator {
  const { kappa, xi, rho } = parameters;
  const scheme = new SquareRootScheme(parameters, step);
  const split = new SplitShock();
  const across = sqrt(1 - rho * rho);
  const leverage = rho * (1 + kappa * scheme.weight);
  const convexity = rho * rho * scheme.weight * xi;
  const loading = leverage - convexity / 2;
  const unit = volatility(parameters);
  return (path, { own }, { tangents, states }) => {
    scheme.restart();
    for (let i = 0; i < path.length; i++) {
      let move = 0;
      let tangent = 0;
      split.start(path[i], scheme.substeps);
      for (let k = 0; k < scheme.substeps; k++) {
        const shock = split.next(own);
        const other = own.normal();
        scheme.advance(rho * shock + across * other);
        const { surprise, integral, meanIntegral } = scheme;
        const explained =
          meanIntegral > 0 ? (leverage * leverage * scheme.surpriseVariance) / meanIntegral : 0;
        const rest = max(0, 1 - explained) * integral;
        const diffusion = sqrt(rest) * (across * shock - rho * other);
        move += loading * surprise - scheme.cumulant(loading) + diffusion - rest / 2;
        if (tangents)
          tangent += (leverage - convexity) * (surprise - scheme.cumulantSlope(loading)) + diffusion - rest;
      }
      path[i] = move;
      if (tangents) tangents[i] = tangent / unit;
      if (states) states[i] = scheme.value;
    }
  };
}

/** A diffusion whose variance is a square-root process. */
export const heston = {
  schema,
  fromMonthly: ({ v0, kappa, theta, xi }) => ({
    v0: v0 * 12,
    kappa: kappa * 12,
    theta: theta * 12,
    xi: xi * 12,
  }),
  scale: (p, factor) => ({
    ...p,
    v0: p.v0 * factor * factor,
    theta: p.theta * factor * factor,
    xi: p.xi * factor,
  }),
  process: (p) =>
    dependentProcess(
      (z, years) => squareRootTransform(p, lognormalCumulant(z, 1), cScale(z, -p.rho * p.xi, p.kappa), years),
      (years) =>
        stripWhere((z) => explosionTime(p.xi, (z * (z - 1)) / 2, p.kappa - p.rho * p.xi * z) > years),
    ),
  volatility,
  simulator,
} satisfies Model<Parameters>;
