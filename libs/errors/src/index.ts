export * from './errors.js';
export * from './suggest.js';
