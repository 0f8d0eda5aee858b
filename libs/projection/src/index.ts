export { valueTile } from './kernel/value-tile.js';
export type { ExplainedMonth } from './plain/explained-month.js';
export * from './plain/project.js';
export * from './tile.js';
