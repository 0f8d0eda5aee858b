import {
  cAdd,
  cExprel,
  cLog1p,
  cMul,
  type Complex,
  cScale,
  exp,
  exprel,
  log,
  logGamma,
  pow,
} from '#numerics';
import { z } from 'zod';
import { cumulantsFrom } from './cumulants.js';
import { incrementTable } from './increment-table.js';
import { type Levy, levyModel } from './levy.js';
import type { DomainFault, Model } from './model.js';
import { levyMeasure, per, refusing } from './parameters.js';

const shape = z.strictObject({
  type: z.literal('cgmy'),
  C: z.number().positive().describe('Overall activity of jumps'),
  G: z.number().positive().describe('Rate of decay of the downward jumps'),
  M: z.number().positive().describe('Rate of decay of the upward jumps; above 1'),
  Y: z
    .number()
    .min(-5)
    .lt(2)
    .describe('Fine structure: 0 is variance gamma, and below 0 jumps are finitely many'),
  per,
  measure: levyMeasure,
});

type Parameters = z.infer<typeof shape>;

const fault = ({ M }: Parameters): DomainFault | undefined =>
  M > 1 ? undefined : { key: 'M', cause: `must be above 1 for the index to have a mean, but is ${M}` };

const schema = shape.superRefine(refusing(fault));

/** C·Γ(−Y)·[(M − z)^Y − M^Y + (G + z)^Y − G^Y], with the pole of Γ at Y = 0 or 1 divided out of the bracket. */
function levyOf({ C, G, M, Y }: Parameters): Levy {
  const activity = C * exp(logGamma(2 - Y));
  const nearZero = Y < 0.5;
  const side = (decay: number, sign: number): ((z: Complex) => Complex) => {
    const weight = (activity * pow(decay, Y)) / (nearZero ? Y - 1 : Y);
    return (z) => {
      const x = cScale(z, sign / decay);
      const logBase = cLog1p(x);
      const power = cScale(cMul(logBase, cExprel(cScale(logBase, nearZero ? Y : Y - 1))), weight);
      return nearZero ? power : cMul(power, cScale(x, 1, 1));
    };
  };
  const [up, down] = [side(M, -1), side(G, 1)];
  const logRatio = log(M / G);
  const mean = -activity * pow(G, Y - 1) * logRatio * exprel((Y - 1) * logRatio);
  const linear = nearZero ? 0 : mean / Y;
  return {
    exponent: (z) => cAdd(cAdd(up(z), down(z)), cScale(z, linear)),
    strip: { lower: -G, upper: M },
    cumulants: cumulantsFrom((n) =>
      n === 1 ? mean : C * exp(logGamma(n - Y)) * (pow(M, Y - n) + (n === 3 ? -1 : 1) * pow(G, Y - n)),
    ),
    diffusionVolatility: 0,
  };
}

/** The pure-jump process of Carr, Geman, Madan and Yor (2002). */
export const cgmy = {
  schema,
  fault,
  fromMonthly: ({ C }) => ({ C: C * 12 }),
  scale: (p, factor) => ({ ...p, C: p.C * pow(factor, p.Y), G: p.G / factor, M: p.M / factor }),
  ...levyModel(
    levyOf,
    (p, step) => {
      // The table carries its own exact correction, and is built only when a path is drawn.
      let table: ((path: Float64Array) => void) | undefined;
      return (path) =>
        (table ??= incrementTable(JSON.stringify([p.C, p.G, p.M, p.Y]), levyOf(p), step))(path);
    },
    (p, k) => ({ ...p, G: p.G + k, M: p.M - k }),
  ),
} satisfies Model<Parameters>;
