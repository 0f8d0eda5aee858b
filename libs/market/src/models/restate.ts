import { InputError } from '#errors';
import { type ModelParameters, modelOf } from './registry.js';

/** Refuses parameters that together leave the domain. `context` says how they came about. */
function checkDomain(parameters: ModelParameters, context = ''): void {
  const fault = modelOf(parameters).fault?.(parameters);
  if (fault) throw new InputError({ path: fault.key, cause: context + fault.cause });
}

/** The same model in yearly units, with no `per`. */
export function yearlyParameters<P extends ModelParameters>(parameters: P): P {
  checkDomain(parameters);
  const { per, ...rest } = parameters;
  if (per !== 'month') return rest as P;
  const yearly: Record<string, unknown> = { ...rest, ...modelOf(parameters).fromMonthly(parameters) };
  delete yearly.per;
  const { measure } = parameters;
  if (measure && 'esscher' in measure) {
    const { drift } = measure.esscher;
    yearly.measure = {
      esscher: { drift: typeof drift === 'number' ? drift * 12 : drift.map((each) => each * 12) },
    };
  }
  return yearly as P;
}

/** The root of the log index's expected quadratic variation in the first year: σ, under Black-Scholes. */
export const modelVolatility = (parameters: ModelParameters): number =>
  modelOf(parameters).volatility(yearlyParameters(parameters));

/** The model in which every random move of the log index, jumps included, is `factor` times as large. */
export function scaleVolatility(parameters: ModelParameters, factor: number): ModelParameters {
  if (!(factor >= 0 && factor < Infinity))
    throw new InputError(`volatility cannot be multiplied by ${factor}`);
  // These two state their jumps by reciprocals.
  if (factor === 0 && (parameters.type === 'kou' || parameters.type === 'cgmy')) {
    return { type: 'black-scholes', sigma: 0 };
  }
  const scaled = modelOf(parameters).scale(parameters, factor);
  checkDomain(scaled, `with volatility multiplied by ${factor}, `);
  return scaled;
}
