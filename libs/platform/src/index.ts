export * from './database.js';
export * from './log.js';
export * from './platform.module.js';
export * from './run-queue.js';
export * from './settings.js';
export * from './metrics.js';
export * from './deadline.js';
