export * from './codec/frame.js';
export * from './codec/policy-chunk.js';
export * from './codec/scenario-chunk.js';
export * from './inputs.js';
export * from './registry.js';
export * from './run-kind.js';
export * from './spec/validate.js';
export * from './valuation/index.js';
