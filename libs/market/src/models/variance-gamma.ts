import { cLogrel, cMul, cScale, gammaDraw } from '#numerics';
import { z } from 'zod';
import { type Levy, levyModel } from './levy.js';
import type { DomainFault, Draws, Model } from './model.js';
import { levyMeasure, per, refusing, ROOT_12, volatility } from './parameters.js';

const { abs, sqrt } = Math;

export const varianceGammaParameters = {
  sigma: volatility.describe('Volatility of the Brownian motion that runs on the gamma clock'),
  nu: z.number().min(0).describe('Variance of the gamma clock over a unit of time'),
  theta: z.number().describe('Drift of the Brownian motion; a negative one skews returns to the left'),
};

export interface VarianceGamma {
  readonly sigma: number;
  readonly nu: number;
  readonly theta: number;
}

export function varianceGammaFault({ sigma, nu, theta }: VarianceGamma): DomainFault | undefined {
  const load = nu * (theta + (sigma * sigma) / 2);
  if (load < 1) return undefined;
  return {
    key: 'nu',
    cause: `nu·(theta + sigma²/2) must be below 1 for the index to have a mean, but is ${load}`,
  };
}

export const varianceGammaFromMonthly = ({ sigma, nu, theta }: VarianceGamma): VarianceGamma => ({
  sigma: sigma * ROOT_12,
  nu: nu / 12,
  theta: theta * 12,
});

export const scaleVarianceGamma = <P extends VarianceGamma>(p: P, factor: number): P => ({
  ...p,
  sigma: p.sigma * factor,
  theta: p.theta * factor,
});

/** The process is the difference of two gamma processes with these scales. */
export function gammaScales({ sigma, nu, theta }: VarianceGamma): { up: number; down: number } {
  const product = (sigma * sigma * nu) / 2;
  const half = abs(theta * nu) / 2;
  const large = half + sqrt(half * half + product);
  const small = large === 0 ? 0 : product / large;
  return theta >= 0 ? { up: large, down: small } : { up: small, down: large };
}

/** The exponent is −log(1 − ν·w)/ν, where w = θ·z + σ²·z²/2 is its limit at ν = 0. */
export function varianceGammaLevy(parameters: VarianceGamma): Levy {
  const { sigma, nu, theta } = parameters;
  const v = sigma * sigma;
  const skew = theta * theta * nu;
  const { up, down } = gammaScales(parameters);
  return {
    exponent(z) {
      const w = cMul(z, cScale(z, v / 2, theta));
      return cMul(w, cLogrel(cScale(w, -nu)));
    },
    strip: { lower: -1 / down, upper: 1 / up },
    cumulants: [
      theta,
      v + skew,
      theta * nu * (3 * v + 2 * skew),
      3 * nu * (v * v + 4 * v * skew + 2 * skew * skew),
    ],
    diffusionVolatility: nu === 0 ? sigma : 0,
  };
}

/** Exact: θ·G + σ·√G·shock, where the gamma clock G has mean `time`. */
export function varianceGammaMove(
  { sigma, nu, theta }: VarianceGamma,
  time: number,
  shock: number,
  draws: Draws,
): number {
  const shape = time / nu;
  const clock = shape < Infinity ? nu * gammaDraw(shape, draws.own, draws.spare) : time;
  return theta * clock + sigma * sqrt(clock) * shock;
}

const shape = z.strictObject({
  type: z.literal('variance-gamma'),
  ...varianceGammaParameters,
  per,
  measure: levyMeasure,
});

type Parameters = z.infer<typeof shape>;

const schema = shape.superRefine(refusing<Parameters>(varianceGammaFault));

/** Brownian motion with drift, run on a gamma clock. */
export const varianceGamma = {
  schema,
  fault: varianceGammaFault,
  fromMonthly: varianceGammaFromMonthly,
  scale: scaleVarianceGamma,
  ...levyModel<Parameters>(
    varianceGammaLevy,
    (p, step) => (path, draws, correction) => {
      for (let i = 0; i < path.length; i++) path[i] = varianceGammaMove(p, step, path[i], draws) - correction;
    },
    (p, k) => {
      const v = p.sigma * p.sigma;
      const slowing = 1 - p.nu * k * (p.theta + (v * k) / 2);
      return { ...p, sigma: p.sigma / sqrt(slowing), theta: (p.theta + v * k) / slowing };
    },
  ),
} satisfies Model<Parameters>;
