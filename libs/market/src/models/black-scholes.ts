import { InputError } from '#errors';
import { cMul, type Complex, cScale } from '#numerics';
import { z } from 'zod';
import { type DomainFault, type Model, WHOLE_PLANE } from './model.js';
import { levyMeasure, per, refusing, ROOT_12, volatility } from './parameters.js';

const termStructure = z.strictObject({
  terms: z.array(z.number().positive()).min(1).describe('Rising'),
  volatilities: z.array(volatility).min(1).describe('The implied volatility for each term'),
});

const shape = z.strictObject({
  type: z.literal('black-scholes'),
  sigma: z
    .union([volatility, termStructure])
    .describe('Volatility, as a decimal, or implied volatilities by term'),
  per,
  measure: levyMeasure,
});

type Parameters = z.infer<typeof shape>;
export type Volatility = Parameters['sigma'];

function fault({ sigma, measure }: Parameters): DomainFault | undefined {
  if (typeof sigma === 'number') return undefined;
  const { terms, volatilities } = sigma;
  if (measure) return { key: 'measure', cause: 'implied volatilities by term are risk-neutral already' };
  if (terms.length !== volatilities.length) {
    return {
      key: 'sigma.volatilities',
      cause: `has ${volatilities.length} entries for ${terms.length} terms`,
    };
  }
  const variances = terms.map((term, i) => term * volatilities[i] * volatilities[i]);
  for (let i = 1; i < terms.length; i++) {
    if (terms[i] <= terms[i - 1]) {
      return { key: 'sigma.terms', cause: `must rise, but ${terms[i]} follows ${terms[i - 1]}` };
    }
    if (variances[i] < variances[i - 1] * (1 - 1e-14)) {
      const cause = `imply a negative forward variance between the terms ${terms[i - 1]} and ${terms[i]}`;
      return { key: 'sigma.volatilities', cause };
    }
  }
  return undefined;
}

/** term × f(volatility) at each term, linear between terms; the last slope holds for ever. */
function accumulated(sigma: Volatility, years: number, f: (volatility: number) => number): number {
  if (typeof sigma === 'number') return f(sigma) * years;
  const { terms, volatilities } = sigma;
  let i = 0;
  while (i < terms.length - 1 && terms[i] < years) i++;
  const [start, before] = i === 0 ? [0, 0] : [terms[i - 1], terms[i - 1] * f(volatilities[i - 1])];
  return before + ((terms[i] * f(volatilities[i]) - before) * (years - start)) / (terms[i] - start);
}

/** The variance of the log return to a term. The forward variance is level between the terms given. */
export const totalVariance = (sigma: Volatility, years: number): number =>
  accumulated(sigma, years, (volatility) => volatility * volatility);

const scaled = (sigma: Volatility, factor: number, termFactor = 1): Volatility =>
  typeof sigma === 'number'
    ? sigma * factor
    : {
        terms: sigma.terms.map((term) => term * termFactor),
        volatilities: sigma.volatilities.map((volatility) => volatility * factor),
      };

/** The cumulant function of a normal X with E[e^X] = 1. */
export const lognormalCumulant = (z: Complex, variance: number): Complex =>
  cScale(cMul(z, cScale(z, 1, -1)), variance / 2);

/** Step i's deviation, and its derivative in a parallel move of the implied volatilities. */
function stepDeviation(
  { sigma, per }: Parameters,
  step: number,
  i: number,
): [deviation: number, slope: number] {
  if (typeof sigma === 'number')
    return [sigma * Math.sqrt(per === 'month' ? 12 * step : step), Math.sqrt(step)];
  const across = (f: (volatility: number) => number): number =>
    accumulated(sigma, (i + 1) * step, f) - accumulated(sigma, i * step, f);
  const variance = across((volatility) => volatility * volatility);
  const halfSlope = across((volatility) => volatility);
  // With no forward variance the deviation has no derivative, unless the volatilities themselves are 0.
  if (variance < 1e-14 * step) return [0, Math.abs(halfSlope) < 1e-14 ? Math.sqrt(step) : NaN];
  return [Math.sqrt(variance), halfSlope / Math.sqrt(variance)];
}

/** Geometric Brownian motion: over a time t the deflated log return is σ·√t·Z − σ²·t/2. */
export const blackScholes = {
  schema: shape.superRefine(refusing(fault)),
  fault,
  fromMonthly: ({ sigma }) => ({ sigma: scaled(sigma, ROOT_12, 1 / 12) }),
  scale: (parameters, factor) => ({ ...parameters, sigma: scaled(parameters.sigma, factor) }),
  volatility: ({ sigma }) => Math.sqrt(totalVariance(sigma, 1)),
  tilting: {
    exponent:
      ({ sigma }) =>
      (z) =>
        cScale(cMul(z, z), totalVariance(sigma, 1) / 2),
    tilt: (parameters) => parameters,
  },
  process: ({ sigma }) => ({
    cumulantFunction: (z, years) => lognormalCumulant(z, totalVariance(sigma, years)),
    strip: () => WHOLE_PLANE,
    cumulants: (years) => [-totalVariance(sigma, years) / 2, totalVariance(sigma, years), 0, 0],
    independentIncrements: true,
    stationaryIncrements: typeof sigma === 'number',
    levy:
      typeof sigma === 'number'
        ? { exponent: (z) => lognormalCumulant(z, sigma * sigma), diffusionVolatility: sigma }
        : undefined,
  }),
  simulator(parameters, step) {
    const deviations: number[] = [];
    const slopes: number[] = [];
    return (path, _draws, { tangents }) => {
      for (let i = deviations.length; i < path.length; i++) {
        [deviations[i], slopes[i]] = stepDeviation(parameters, step, i);
      }
      if (tangents) {
        for (let i = 0; i < path.length; i++) {
          if (Number.isNaN(slopes[i])) {
            throw new InputError({
              path: 'sigma',
              cause: 'there is no vega where the forward variance is 0',
            });
          }
          tangents[i] = slopes[i] * (path[i] - deviations[i]);
        }
      }
      for (let i = 0; i < path.length; i++) {
        const deviation = deviations[i];
        path[i] = (-deviation * deviation) / 2 + deviation * path[i];
      }
    };
  },
} satisfies Model<Parameters>;
