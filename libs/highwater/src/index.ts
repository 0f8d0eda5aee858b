// The package's public entry: `import { price } from 'highwater'`.
export { type Fault, InputError, NumericalError } from '#errors';
export type { ModelParameters } from '#market';
export {
  blackScholes,
  type EuropeanOption,
  firstPassage,
  type FlatMarket,
  impliedVolatility,
  type OptionChain,
  type OptionGreeks,
  type PricerOptions,
} from '#pricing';
export * from './options.js';
export type { ChainResult, OptionFigures, OptionResult } from './price-option.js';
export type { PolicyResult } from './price-policy.js';
export * from './price.js';
export {
  type OptionRequest,
  type PassageRequest,
  type PolicyRequest,
  type PriceRequest,
  priceRequestSchema,
} from './request.js';
