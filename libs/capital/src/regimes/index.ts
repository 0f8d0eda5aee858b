export type { Correlations, Parameter, ParameterValue, Regime } from './regime.js';
export * from './overrides.js';
export * from './registry.js';
export * from './rules.js';
export type { Structure } from './structure.js';
export * from './template.js';
