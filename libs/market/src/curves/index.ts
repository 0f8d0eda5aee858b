export * from './definition.js';
export * from './forward-convergence.js';
export { RATE_TYPES, type RateQuotes, type RateType } from './instruments.js';
export type { SmithWilson } from './smith-wilson.js';
export * from './shocks.js';
export * from './volatility-adjustment.js';
