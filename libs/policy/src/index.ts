export * from './assumptions.js';
export * from './mortality-table.js';
export * from './policy.js';
