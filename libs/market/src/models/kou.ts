import { cAdd, cDiv, type Complex, complex, cScale, log, pow } from '#numerics';
import { z } from 'zod';
import {
  jumpDiffusion,
  jumpDiffusionIncrements,
  jumpDiffusionParameters,
  type Levy,
  levyModel,
} from './levy.js';
import type { DomainFault, Model } from './model.js';
import { levyMeasure, per, probability, refusing, ROOT_12 } from './parameters.js';

const shape = z.strictObject({
  type: z.literal('kou'),
  ...jumpDiffusionParameters,
  pUp: probability.describe('The chance that a jump is upward'),
  etaUp: z.number().positive().describe('One over the mean upward log jump; above 1'),
  etaDown: z.number().positive().describe('One over the mean downward log jump'),
  per,
  measure: levyMeasure,
});

type Parameters = z.infer<typeof shape>;

const fault = ({ etaUp }: Parameters): DomainFault | undefined =>
  etaUp > 1
    ? undefined
    : { key: 'etaUp', cause: `must be above 1 for the index to have a mean, but is ${etaUp}` };

const schema = shape.superRefine(refusing(fault));

/** weight × (E[e^(z·J)] − 1) for an exponential J of mean 1/eta. */
const side = (z: Complex, weight: number, eta: number): Complex =>
  weight === 0 ? complex(0) : cScale(cDiv(z, cScale(z, -1, eta)), weight);

function levyOf(parameters: Parameters): Levy {
  const { pUp, etaUp, etaDown } = parameters;
  return jumpDiffusion(parameters, {
    transform: (z) => cAdd(side(z, pUp, etaUp), side(z, 1 - pUp, -etaDown)),
    moment: (n) => [1, 1, 2, 6, 24][n] * (pUp / pow(etaUp, n) + (1 - pUp) / pow(-etaDown, n)),
    strip: { lower: pUp < 1 ? -etaDown : -Infinity, upper: pUp > 0 ? etaUp : Infinity },
  });
}

function tilt(parameters: Parameters, k: number): Parameters {
  const { lambda, pUp, etaUp, etaDown } = parameters;
  if (lambda === 0) return parameters;
  // A side with no jumps sets no limit on k, and keeps its eta.
  const tilted = { etaUp: pUp > 0 ? etaUp - k : etaUp, etaDown: pUp < 1 ? etaDown + k : etaDown };
  const up = (pUp * etaUp) / tilted.etaUp;
  const down = ((1 - pUp) * etaDown) / tilted.etaDown;
  return { ...parameters, ...tilted, lambda: lambda * (up + down), pUp: up / (up + down) };
}

/** A diffusion with double-exponential log jumps. */
export const kou = {
  schema,
  fault,
  fromMonthly: ({ sigma, lambda }) => ({ sigma: sigma * ROOT_12, lambda: lambda * 12 }),
  scale: (p, factor) => ({
    ...p,
    sigma: p.sigma * factor,
    etaUp: p.etaUp / factor,
    etaDown: p.etaDown / factor,
  }),
  ...levyModel(
    levyOf,
    (p, step) =>
      jumpDiffusionIncrements(p, step, (u) =>
        u < 1 - p.pUp ? log(u / (1 - p.pUp)) / p.etaDown : -log((1 - u) / p.pUp) / p.etaUp,
      ),
    tilt,
  ),
} satisfies Model<Parameters>;
