export { blackScholes, normalDensity } from './black-scholes.js';
export * from './first-passage.js';
export { DEATH_TIMINGS, type DeathTiming } from './guarantees/decrements.js';
export * from './guarantees/fair-fee.js';
export { type Formula, type Leg, legsOf, obstacleToFormula } from './guarantees/legs.js';
export * from './guarantees/policy-formula.js';
export * from './guarantees/ratchet.js';
export {
  type Position,
  type Put,
  type Strip,
  stripGreeks,
  type StripGreeks,
  stripValue,
} from './guarantees/strip.js';
export { accumulationValue, type Period, resetValue, ValueFunction } from './guarantees/value-function.js';
export * from './implied-volatility.js';
export type { EuropeanOption, FlatMarket, OptionChain, OptionType, Sensitivities } from './option.js';
export * from './pricer.js';
