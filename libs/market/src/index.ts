export * from './correlation.js';
export * from './create-market.js';
export * from './curve.js';
export * from './generator/index-model.js';
export { esscherRate } from './generator/index-process.js';
export { independentGroupSize, type Sampling } from './generator/sampling.js';
export * from './generator/simulation.js';
export * from './generator/steered-paths.js';
export {
  type HullWhite,
  hullWhiteBond,
  hullWhiteBondOption,
  hullWhiteEquityPut,
  hullWhiteSwaption,
  type RatesModel,
  ratesModelSchema,
  type Swaption,
} from './hull-white.js';
export * from './curves/index.js';
export * from './market-data.js';
export * from './market.js';
export { totalVariance, type Volatility } from './models/black-scholes.js';
export { contourDerivatives } from './models/cumulants.js';
export * from './models/later.js';
export * from './models/law.js';
export { type Carry, realWorldParameters, riskNeutralParameters } from './models/measure.js';
export type { Cumulants, LevyExponent, PathExtras, Process, Strip } from './models/model.js';
export { leaveRatesOf } from './models/regime-switching.js';
export * from './models/registry.js';
export { modelVolatility, scaleVolatility, yearlyParameters } from './models/restate.js';
export * from './on-curve.js';
export * from './scenario-set.js';
export * from './simulated-scenarios.js';
