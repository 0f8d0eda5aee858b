export { contractOf, unbounded } from './binding.js';
export { monthsProjected } from './cohorts.js';
export * from './interpreter/explain.js';
export * from './interpreter/product-tests.js';
export * from './interpreter/states.js';
export { type CRoutine, type InstructionSet, preambleOf } from './kernel/code/c.js';
export { type KernelName, type NativeKernel, withKernel } from './kernel/native.js';
export { valueTile } from './kernel/value-tile.js';
export * from './tile.js';
