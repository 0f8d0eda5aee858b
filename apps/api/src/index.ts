export { ApiModule, configureApi } from './api.module.js';
export type { AuditEntryView } from './audit/audit.controller.js';
export type { DatasetView } from './datasets/datasets.service.js';
export type { Problem } from './http/problem.filter.js';
export type { Explanation, RunResult, RunView } from './runs/run-views.js';
