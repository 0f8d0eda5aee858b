import { cExpm1, cMul, cScale, exp, normalQuantile } from '#numerics';
import { z } from 'zod';
import {
  jumpDiffusion,
  jumpDiffusionIncrements,
  jumpDiffusionParameters,
  type Levy,
  levyModel,
} from './levy.js';
import { type Model, WHOLE_PLANE } from './model.js';
import { levyMeasure, per, ROOT_12 } from './parameters.js';

const schema = z.strictObject({
  type: z.literal('merton'),
  ...jumpDiffusionParameters,
  jumpMean: z.number().min(-10).max(10).describe('Mean of the log jump'),
  jumpSd: z.number().min(0).max(3).describe('Standard deviation of the log jump'),
  per,
  measure: levyMeasure,
});

type Parameters = z.infer<typeof schema>;

function levyOf(parameters: Parameters): Levy {
  const { jumpMean: m, jumpSd } = parameters;
  const v = jumpSd * jumpSd;
  const moments = [1, m, m * m + v, m * (m * m + 3 * v), m * m * (m * m + 6 * v) + 3 * v * v];
  return jumpDiffusion(parameters, {
    transform: (z) => cExpm1(cMul(z, cScale(z, v / 2, m))),
    moment: (n) => moments[n],
    strip: WHOLE_PLANE,
  });
}

/** A diffusion with normal log jumps. */
export const merton = {
  schema,
  fromMonthly: ({ sigma, lambda }) => ({ sigma: sigma * ROOT_12, lambda: lambda * 12 }),
  scale: (p, factor) => ({
    ...p,
    sigma: p.sigma * factor,
    jumpMean: p.jumpMean * factor,
    jumpSd: p.jumpSd * factor,
  }),
  ...levyModel(
    levyOf,
    (p, step) => jumpDiffusionIncrements(p, step, (u) => p.jumpMean + p.jumpSd * normalQuantile(u)),
    (p, k) => ({
      ...p,
      lambda: p.lambda && p.lambda * exp(k * (p.jumpMean + (k * p.jumpSd * p.jumpSd) / 2)),
      jumpMean: p.jumpMean + k * p.jumpSd * p.jumpSd,
    }),
  ),
} satisfies Model<Parameters>;
