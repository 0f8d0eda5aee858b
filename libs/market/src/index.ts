export * from './correlation.js';
export * from './create-market.js';
export * from './curve.js';
export * from './market-data.js';
export * from './market.js';
export * from './models/registry.js';
export * from './scenario-set.js';
export * from './simulated-scenarios.js';
