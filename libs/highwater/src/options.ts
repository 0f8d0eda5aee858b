import { type ModelParameters, modelSchema } from '#market';
import { type FlatMarket, type OptionChain, type OptionGreeks, Pricer, type PricerOptions } from '#pricing';
import { validate } from '#runs';

export type { Pricer };

/** Checks the model once, for any number of prices. */
export const createPricer = (model: ModelParameters, market: FlatMarket, options?: PricerOptions): Pricer =>
  new Pricer(validate(modelSchema, model), market, options);

/** One price for each strike. */
export const priceOptions = (
  model: ModelParameters,
  market: FlatMarket,
  chain: OptionChain,
  options?: PricerOptions,
): Float64Array => createPricer(model, market, options).prices(chain);

export const optionGreeks = (
  model: ModelParameters,
  market: FlatMarket,
  chain: OptionChain,
  options?: PricerOptions,
): OptionGreeks => createPricer(model, market, options).greeks(chain);
