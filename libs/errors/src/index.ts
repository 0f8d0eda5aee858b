export * from './errors.js';
export * from './suggest.js';
export * from './names.js';
