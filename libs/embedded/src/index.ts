export { homeFolder, openEmbeddedPostgres, type EmbeddedPostgres } from './lease.js';
