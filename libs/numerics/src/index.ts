export * from './cholesky.js';
export * from './elementary.js';
export * from './normal.js';
export * from './pairwise-sum.js';
export { randomStream, type RandomStream, type Seed } from './random.js';
export * from './statistics.js';
export * from './wasm.js';
