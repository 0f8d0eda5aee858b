export * from './market-data.js';
export * from './market.js';
export * from './scenario-set.js';
