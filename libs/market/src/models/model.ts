import type { Complex, RandomStream } from '#numerics';
import type { z } from 'zod';

/** The real parts of z, ends excluded, at which E[e^(z·X)] is finite. Either end may be infinite. */
export interface Strip {
  readonly lower: number;
  readonly upper: number;
}

export const WHOLE_PLANE: Strip = { lower: -Infinity, upper: Infinity };

/** The mean, the variance, and the third and fourth cumulants. */
export type Cumulants = readonly [number, number, number, number];

export interface LevyExponent {
  /** log E[e^(z·X)] over one year. */
  readonly exponent: (z: Complex) => Complex;
  readonly diffusionVolatility: number;
}

/** The law of a log return X from today. */
export interface Process {
  /** log E[e^(z·X)], so z = i·u gives the logarithm of the characteristic function. */
  readonly cumulantFunction: (z: Complex, years: number) => Complex;
  readonly strip: (years: number) => Strip;
  readonly cumulants: (years: number) => Cumulants;
  readonly independentIncrements: boolean;
  readonly stationaryIncrements: boolean;
  /** Only where increments are both independent and stationary. */
  readonly levy?: LevyExponent;
}

/** What a model draws besides its Gaussian shocks. */
export interface Draws {
  /** Each draw has the same use whatever the parameters, so that a shock to them keeps common random numbers. */
  readonly own: RandomStream;
  /** For draws whose number depends on the parameters. */
  readonly spare: RandomStream;
}

/** Further results of a path, each with one entry a step, filled where given. */
export interface PathExtras {
  /** ∂ log return/∂ volatility. */
  readonly tangents?: Float64Array;
  /** At the step's end: Heston's variance, VG-CIR's rate of time, or the regime (1 or 2). */
  readonly states?: Float64Array;
  /** The years of the step that were spent in regime 2. */
  readonly occupation?: Float64Array;
}

/**
 * Turns one scenario's standard normal shocks, one a step and already correlated with the other indices', into the
 * log returns of the deflated index, in place. A step may not depend on those after it.
 */
export type PathSimulator = (path: Float64Array, draws: Draws, extras: PathExtras) => void;

/** A parameter that is outside the domain given the others. */
export interface DomainFault {
  readonly key: string;
  readonly cause: string;
}

/** How the law of a Lévy model changes with the measure. */
export interface Tilting<Parameters> {
  /** The exponent with no drift added: the `drift` of an Esscher measure is added to this. */
  exponent(parameters: Parameters): (z: Complex) => Complex;
  /** The parameters once the intensity of jumps of log size x is multiplied by e^(k·x). */
  tilt(parameters: Parameters, k: number): Parameters;
}

/** Every member from `process` on takes yearly parameters, and none reads `measure`. */
export interface Model<Parameters> {
  /** The parameters' domain. */
  readonly schema: z.ZodType<Parameters>;
  /** The part of the domain that joins parameters, or that scaling can leave. The schema includes it. */
  fault?(parameters: Parameters): DomainFault | undefined;
  /** The parameters that differ when monthly ones are restated in years. */
  fromMonthly(parameters: Parameters): Partial<Parameters>;
  /** Multiplies every random move of the log index by `factor`, which is above 0. */
  scale(parameters: Parameters, factor: number): Parameters;
  /** Of the deflated index, so that E[e^X] = 1. */
  process(parameters: Parameters): Process;
  /** The root of the log index's expected quadratic variation in the first year. `scale` multiplies it. */
  volatility(parameters: Parameters): number;
  /** For steps of `step` years. The deflated index is a martingale. */
  simulator(parameters: Parameters, step: number): PathSimulator;
  readonly tilting?: Tilting<Parameters>;
}
