export { openEmbeddedPostgres, type EmbeddedPostgres } from './lease.js';
