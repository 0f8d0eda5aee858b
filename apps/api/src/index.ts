export { ApiModule, HealthModule, configureApi } from './api.module.js';
export type { AuditEntryView } from './audit/audit.service.js';
export type { DatasetView } from './datasets/datasets.service.js';
export type { Problem } from './http/problem.filter.js';
export type { Explanation, RunResult, RunView } from './runs/run-views.js';
export type { ApprovedFigures } from './approvals/approvals.service.js';
export { verifyBundle, type BundleSummary } from './bundles/bundle-format.js';
export type { Comparison } from './runs/comparison.service.js';
export type { RowView } from './runs/results.service.js';
