import { InputError } from '#errors';
import { randomStream, type RandomStream, type Seed } from '#numerics';
import type { Curve } from '../market.js';
import {
  type Growth,
  realWorldGrowth,
  realWorldParameters,
  riskNeutralParameters,
} from '../models/measure.js';
import type { PathExtras } from '../models/model.js';
import { modelOf } from '../models/registry.js';
import { isMarketModel } from './index-model.js';
import { MONTH } from './short-rate.js';
import type { SimulatedIndex, Simulation } from './simulation.js';

/** The one rate at which a simulation makes an Esscher transform: the ten-year zero rate. */
export const esscherRate = (curve: Curve): number => -curve.logDiscount(10) / 10;

/** One index, ready to simulate. */
export interface IndexProcess {
  /** Turns correlated shocks into deflated log returns. A derived index has none. */
  readonly simulate?: (scenario: number, path: Float64Array, extras: PathExtras) => void;
  readonly hasVolatility: boolean;
  /** Where it does not earn the short rate. */
  readonly growth?: Growth;
}

/** Keying a stream costs as much as a hundred draws, and most models need none or one. */
export function lazyStream(seed: Seed, purpose: string, scenario: number): RandomStream {
  let stream: RandomStream | undefined;
  const started = (): RandomStream => (stream ??= randomStream(seed, purpose, scenario));
  return { uniform: () => started().uniform(), normal: () => started().normal() };
}

/** Runs `work`, and says in any refusal which index's model is at fault. */
function forModelOf<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const prefix = `market.indices.${name}.model`;
    throw new InputError(
      error.faults.map(({ path, cause }) => ({ path: path ? `${prefix}.${path}` : prefix, cause })),
    );
  }
}

export function indexProcess(
  { seed, curve, measure }: Simulation,
  { name, model, expectedReturn }: SimulatedIndex,
): IndexProcess {
  const realWorld = measure === 'real-world';
  if (!isMarketModel(model)) {
    const given = realWorld && expectedReturn !== undefined;
    return { hasVolatility: false, growth: given ? [expectedReturn, expectedReturn] : undefined };
  }
  return forModelOf(name, () => {
    const parameters = realWorld
      ? realWorldParameters(model)
      : riskNeutralParameters(model, { rate: esscherRate(curve) });
    // A level monthly volatility is used as written: restating it in years and back would round it.
    const level = model.type === 'black-scholes' && typeof model.sigma === 'number';
    const simulator = modelOf(parameters).simulator(level ? model : parameters, MONTH);
    return {
      simulate(scenario, path, extras) {
        const own = lazyStream(seed, `own:${name}`, scenario);
        const spare = lazyStream(seed, `spare:${name}`, scenario);
        forModelOf(name, () => simulator(path, { own, spare }, extras));
      },
      // Scaling no volatility gives none, but Black-Scholes moves its own by adding.
      hasVolatility: parameters.type === 'black-scholes' || modelOf(parameters).volatility(parameters) > 0,
      growth: realWorld ? realWorldGrowth(model, expectedReturn) : undefined,
    };
  });
}
