import { cAdd, cExp, cExprel, cLog, type Complex, cScale, cSub, expm1, log1p } from '#numerics';
import { z } from 'zod';
import { lognormalCumulant } from './black-scholes.js';
import { dependentProcess } from './cumulants.js';
import { type Model, WHOLE_PLANE } from './model.js';
import { noMeasure, per, ROOT_12, volatility } from './parameters.js';

const schema = z.strictObject({
  type: z.literal('single-jump'),
  sigma: volatility.describe('Volatility apart from the jump'),
  jump: z.number().gt(-1).max(100).describe('The jump multiplies the price by 1 + jump'),
  horizon: z.number().positive().describe('The time of the jump is uniform from 0 to this'),
  per,
  measure: noMeasure('single-jump'),
});

type Parameters = z.infer<typeof schema>;

/** log(e^a + e^b), which does not overflow. */
function logSum(a: Complex, b: Complex): Complex {
  const [large, small] = a.re >= b.re ? [a, b] : [b, a];
  return cAdd(large, cLog(cScale(cExp(cSub(small, large)), 1, 1)));
}

/** With a = 1 + z·jump and u = 1 − t/horizon, the transform is u^a + (1 + jump)^z·(1 − u^a)/a. */
function jumpCumulant({ jump, horizon }: Parameters, z: Complex, years: number): Complex {
  const a = cScale(z, jump, 1);
  const jumped = cScale(z, log1p(jump));
  if (years >= horizon) return cSub(jumped, cLog(a));
  const logU = log1p(-years / horizon);
  const waiting = cScale(a, logU);
  if (logU === 0) return waiting;
  const share = (x: Complex): Complex => cLog(cScale(cExprel(x), -logU));
  const logShare = waiting.re <= 0 ? share(waiting) : cAdd(waiting, share(cScale(waiting, -1)));
  return logSum(waiting, cAdd(jumped, logShare));
}

function volatilityOf({ sigma, jump, horizon }: Parameters): number {
  const size = log1p(jump);
  return Math.sqrt(sigma * sigma + (size * size) / Math.max(1, horizon));
}

/**
 * A diffusion with one jump at a uniform time τ (Argesanu, 2003). The factor (1 − min(t, τ)/horizon)^jump offsets the
 * jump's rising hazard and makes a martingale.
 */
export const singleJump = {
  schema,
  fromMonthly: ({ sigma, horizon }) => ({ sigma: sigma * ROOT_12, horizon: horizon / 12 }),
  scale: (p, factor) => ({ ...p, sigma: p.sigma * factor, jump: expm1(factor * log1p(p.jump)) }),
  volatility: volatilityOf,
  process: (p) =>
    dependentProcess(
      (z, years) => cAdd(lognormalCumulant(z, p.sigma * p.sigma * years), jumpCumulant(p, z, years)),
      (years) => {
        if (years < p.horizon || p.jump === 0) return WHOLE_PLANE;
        return p.jump > 0 ? { ...WHOLE_PLANE, lower: -1 / p.jump } : { ...WHOLE_PLANE, upper: -1 / p.jump };
      },
    ),
  simulator(parameters, step) {
    const { sigma, jump, horizon } = parameters;
    const deviation = sigma * Math.sqrt(step);
    const size = log1p(jump);
    const unit = volatilityOf(parameters);
    return (path, { own }, { tangents }) => {
      const share = own.uniform();
      let logBefore = 0;
      let pending = true;
      for (let i = 0; i < path.length; i++) {
        let move = 0;
        let hazard = 0;
        if (pending) {
          const elapsed = Math.min(((i + 1) * step) / horizon, share);
          const logAfter = log1p(-elapsed);
          hazard = logBefore - logAfter;
          logBefore = logAfter;
          pending = elapsed < share;
          if (!pending) move = size;
        }
        if (tangents)
          tangents[i] = (deviation * (path[i] - deviation) + move - (1 + jump) * size * hazard) / unit;
        path[i] = deviation * (path[i] - deviation / 2) + move - jump * hazard;
      }
    };
  },
} satisfies Model<Parameters>;
