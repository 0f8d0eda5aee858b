export * from './hedges.js';
export * from './shock.js';
