import { cAdd, type Complex, complex, cScale, exp, type RandomStream } from '#numerics';
import { cumulantsFrom } from './cumulants.js';
import {
  type Carry,
  type Growth,
  ownRates,
  realWorldGrowth,
  realWorldParameters,
  riskNeutralGrowth,
  riskNeutralParameters,
} from './measure.js';
import type { PathExtras, Process } from './model.js';
import { regimeForce, regimeProcess, regimeTransform } from './regime-switching.js';
import { type ModelParameters, modelOf } from './registry.js';

/**
 * Fills `logReturns` with the price's log returns over successive steps from today. It takes one normal a step from
 * `stream` first, and then whatever else the model draws.
 */
export type ReturnSimulator = (stream: RandomStream, logReturns: Float64Array, extras?: PathExtras) => void;

/** The law of X = log(S_t/S_0) under one measure, drift included, in yearly units. */
export interface Law extends Process {
  /** Under this measure: yearly, with no `per` or `measure`. */
  readonly parameters: ModelParameters;
  /** Whether the model has its own short rates, so that the deflator D is random. */
  readonly stochasticRates: boolean;
  /** log E[D·e^(z·X)]. */
  readonly discountedCumulantFunction: (z: Complex, years: number) => Complex;
  /** E[D]: the zero-coupon price. */
  readonly discount: (years: number) => number;
  /** For steps of `step` years. */
  readonly simulator: (step: number) => ReturnSimulator;
}

/**
 * For example, the characteristic function at u of the ten-year log return is
 * `cExp(riskNeutralLaw(model, { rate: 0.03 }).cumulantFunction(complex(0, u), 10))`.
 * A regime model starts from its `start`, and its own rates replace `rate`.
 */
export const riskNeutralLaw = (parameters: ModelParameters, carry: Carry): Law =>
  lawOf(riskNeutralParameters(parameters, carry), riskNeutralGrowth(parameters, carry), carry.rate);

/**
 * The parameters as given. The price grows at `expectedReturn`, the μ of E[S_t] = S_0·e^(μt); without one, by the
 * model's Esscher drift; and without that, as it does under the risk-neutral measure.
 */
export function realWorldLaw(
  parameters: ModelParameters,
  market: Carry & { readonly expectedReturn?: number },
): Law {
  const growth = realWorldGrowth(parameters, market.expectedReturn) ?? riskNeutralGrowth(parameters, market);
  return lawOf(realWorldParameters(parameters), growth, market.rate);
}

function lawOf(parameters: ModelParameters, growth: Growth, rate: number): Law {
  const rates = ownRates(parameters);
  const process =
    parameters.type === 'regime-switching'
      ? regimeProcess(parameters, growth)
      : withGrowth(modelOf(parameters).process(parameters), growth[0]);
  const discountedCumulantFunction: Law['discountedCumulantFunction'] =
    rates && parameters.type === 'regime-switching'
      ? (z, years) =>
          regimeTransform(
            parameters,
            (i) => cScale(regimeForce(parameters, growth, z, i), 1, -rates[i]),
            years,
          )
      : (z, years) => cScale(process.cumulantFunction(z, years), 1, -rate * years);
  return {
    ...process,
    parameters,
    stochasticRates: rates !== undefined,
    discountedCumulantFunction,
    discount: (years) => exp(rates ? discountedCumulantFunction(complex(0), years).re : -rate * years),
    simulator: (step) => returnSimulator(parameters, growth, step),
  };
}

function withGrowth(deflated: Process, growth: number): Process {
  const { levy } = deflated;
  return {
    ...deflated,
    cumulantFunction: (z, years) => cAdd(deflated.cumulantFunction(z, years), cScale(z, growth * years)),
    cumulants(years) {
      const cumulants = deflated.cumulants(years);
      return cumulantsFrom((n) => cumulants[n - 1] + (n === 1 ? growth * years : 0));
    },
    levy: levy && { ...levy, exponent: (z) => cAdd(levy.exponent(z), cScale(z, growth)) },
  };
}

function returnSimulator(
  parameters: ModelParameters,
  [first, second]: Growth,
  step: number,
): ReturnSimulator {
  if (!(step > 0 && step < Infinity)) throw new RangeError(`a step must be above 0 years, not ${step}`);
  const simulate = modelOf(parameters).simulator(parameters, step);
  return (stream, logReturns, extras = {}) => {
    const steps = logReturns.length;
    const occupation = extras.occupation ?? (first === second ? undefined : new Float64Array(steps));
    for (let i = 0; i < steps; i++) logReturns[i] = stream.normal();
    simulate(logReturns, { own: stream, spare: stream }, { ...extras, occupation });
    for (let i = 0; i < steps; i++)
      logReturns[i] += first * step + (occupation ? (second - first) * occupation[i] : 0);
  };
}
