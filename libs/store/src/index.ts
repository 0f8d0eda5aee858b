export * from './entities.js';
export * from './hash.js';
export type { Page, PageRequest } from './page.js';
export { newSecret } from './repositories/keys.repository.js';
export type { FigureRow } from './repositories/results.repository.js';
export { isActive } from './repositories/runs.repository.js';
export type { Progress, Step } from './repositories/shards.repository.js';
export * from './result-digest.js';
export * from './store.js';
