export { contractOf } from './binding.js';
export * from './interpreter/explain.js';
export * from './interpreter/product-tests.js';
export * from './interpreter/states.js';
export { valueTile } from './kernel/value-tile.js';
export * from './tile.js';
