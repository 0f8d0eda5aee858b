import { cAdd, cMul, type Complex, complex, cScale, cSub, log } from '#numerics';
import { z } from 'zod';
import { cumulantsFrom, slopeAt } from './cumulants.js';
import type { Cumulants, Draws, Model, PathSimulator, Process, Strip } from './model.js';
import { volatility } from './parameters.js';

/** A Lévy process with no drift added, over one year. */
export interface Levy {
  readonly exponent: (z: Complex) => Complex;
  readonly strip: Strip;
  readonly cumulants: Cumulants;
  readonly diffusionVolatility: number;
}

/** log E[e^X] over one year: the drift that the mean correction takes away. */
export const compensatorOf = ({ exponent }: Levy): number => exponent(complex(1)).re;

function meanCorrected(levy: Levy): Process {
  const compensator = compensatorOf(levy);
  const exponent = (z: Complex): Complex => cSub(levy.exponent(z), cScale(z, compensator));
  return {
    cumulantFunction: (z, years) => cScale(exponent(z), years),
    strip: () => levy.strip,
    cumulants: (years) => cumulantsFrom((n) => years * (levy.cumulants[n - 1] - (n === 1 ? compensator : 0))),
    independentIncrements: true,
    stationaryIncrements: true,
    levy: { exponent, diffusionVolatility: levy.diffusionVolatility },
  };
}

/** Turns shocks into increments of the process, each less `correction`. */
export type Increments = (path: Float64Array, draws: Draws, correction: number) => void;

/** The members of a Lévy model that follow from its exponent and a way to draw its increments. */
export function levyModel<Parameters>(
  levyOf: (parameters: Parameters) => Levy,
  incrementsOf: (parameters: Parameters, step: number) => Increments,
  tilt: (parameters: Parameters, k: number) => Parameters,
): Pick<Model<Parameters>, 'process' | 'volatility' | 'simulator' | 'tilting'> {
  const volatility = (parameters: Parameters): number => Math.sqrt(levyOf(parameters).cumulants[1]);
  return {
    process: (parameters) => meanCorrected(levyOf(parameters)),
    volatility,
    tilting: { exponent: (parameters) => levyOf(parameters).exponent, tilt },
    simulator(parameters, step): PathSimulator {
      const levy = levyOf(parameters);
      const increments = incrementsOf(parameters, step);
      const correction = compensatorOf(levy) * step;
      // Scaled by f, the log return is f·X − step·exponent(f).
      const shift = correction - step * slopeAt(levy.exponent, 1);
      const unit = volatility(parameters);
      return (path, draws, { tangents }) => {
        increments(path, draws, correction);
        if (tangents) for (let i = 0; i < path.length; i++) tangents[i] = (path[i] + shift) / unit;
      };
    },
  };
}

export const jumpDiffusionParameters = {
  sigma: volatility.describe('Volatility between jumps'),
  lambda: z.number().min(0).max(10_000).describe('Expected number of jumps in a unit of time'),
};

interface JumpDiffusion {
  readonly sigma: number;
  readonly lambda: number;
}

/** The law of the log of one jump, J. */
interface Jumps {
  /** E[e^(z·J)] − 1. */
  readonly transform: (z: Complex) => Complex;
  /** E[J^n]. */
  readonly moment: (n: number) => number;
  readonly strip: Strip;
}

export function jumpDiffusion({ sigma, lambda }: JumpDiffusion, jumps: Jumps): Levy {
  const diffusion = (z: Complex): Complex => cScale(cMul(z, z), (sigma * sigma) / 2);
  return {
    exponent: lambda === 0 ? diffusion : (z) => cAdd(diffusion(z), cScale(jumps.transform(z), lambda)),
    strip: lambda === 0 ? { lower: -Infinity, upper: Infinity } : jumps.strip,
    cumulants: cumulantsFrom((n) => lambda * jumps.moment(n) + (n === 2 ? sigma * sigma : 0)),
    diffusionVolatility: sigma,
  };
}

/** Exact. The k-th jump takes the k-th pair of draws, so a change of intensity only moves the jumps in time. */
export function jumpDiffusionIncrements(
  { sigma, lambda }: JumpDiffusion,
  step: number,
  jumpQuantile: (u: number) => number,
): Increments {
  const deviation = sigma * Math.sqrt(step);
  const expected = lambda * step;
  return (path, { own }, correction) => {
    let wait = -log(own.uniform());
    for (let i = 0; i < path.length; i++) {
      let move = deviation * path[i] - correction;
      for (wait -= expected; wait < 0; wait -= log(own.uniform())) move += jumpQuantile(own.uniform());
      path[i] = move;
    }
  };
}
