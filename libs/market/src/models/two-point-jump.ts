import { cAdd, cExpm1, cScale, expm1, log1p, pow } from '#numerics';
import { z } from 'zod';
import {
  jumpDiffusion,
  jumpDiffusionIncrements,
  jumpDiffusionParameters,
  type Levy,
  levyModel,
} from './levy.js';
import { type Model, WHOLE_PLANE } from './model.js';
import { levyMeasure, per, probability, ROOT_12 } from './parameters.js';

const schema = z.strictObject({
  type: z.literal('two-point-jump'),
  ...jumpDiffusionParameters,
  pUp: probability.describe('The chance that a jump is `up`'),
  up: z.number().gt(-1).max(100).describe('One jump multiplies the price by 1 + up'),
  down: z.number().gt(-1).max(100).describe('The other multiplies it by 1 + down, so a fall is negative'),
  per,
  measure: levyMeasure,
});

type Parameters = z.infer<typeof schema>;

function levyOf(parameters: Parameters): Levy {
  const { pUp } = parameters;
  const [up, down] = [log1p(parameters.up), log1p(parameters.down)];
  // A jump that never happens must not overflow.
  const [first, second] = [pUp > 0 ? up : 0, pUp < 1 ? down : 0];
  return jumpDiffusion(parameters, {
    transform: (z) => cAdd(cScale(cExpm1(cScale(z, first)), pUp), cScale(cExpm1(cScale(z, second)), 1 - pUp)),
    moment: (n) => pUp * pow(up, n) + (1 - pUp) * pow(down, n),
    strip: WHOLE_PLANE,
  });
}

/** A diffusion with jumps of two sizes (Argesanu, 2003). */
export const twoPointJump = {
  schema,
  fromMonthly: ({ sigma, lambda }) => ({ sigma: sigma * ROOT_12, lambda: lambda * 12 }),
  scale: (p, factor) => ({
    ...p,
    sigma: p.sigma * factor,
    up: expm1(factor * log1p(p.up)),
    down: expm1(factor * log1p(p.down)),
  }),
  ...levyModel(
    levyOf,
    (p, step) => jumpDiffusionIncrements(p, step, (u) => log1p(u < 1 - p.pUp ? p.down : p.up)),
    (p, k) => {
      if (p.lambda === 0) return p;
      const [up, down] = [p.pUp * pow(1 + p.up, k), (1 - p.pUp) * pow(1 + p.down, k)];
      return { ...p, lambda: p.lambda * (up + down), pUp: up / (up + down) };
    },
  ),
} satisfies Model<Parameters>;
