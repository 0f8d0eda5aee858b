import { withFindings } from '../common/findings.js';
import { fromParts, type PartTask } from '../parts/from-parts.js';
import type { Outcome, RunKind } from '../run-kind.js';
import type { PlanBasis } from './basis.js';
import { planInputs } from './references.js';
import { resolvePlan } from './resolve.js';
import { projectionSchema, type ProjectionSpec } from './schema.js';
import { stageOf } from './stages.js';

/** The balance sheet, profit and capital at each year end, along each path of a plan. */
export const projection = {
  name: 'projection',
  schema: projectionSchema,
  inputs: planInputs,
  resolve: withFindings(resolvePlan),
  ...fromParts<PlanBasis, Outcome<PlanBasis>>(stageOf),
} satisfies RunKind<ProjectionSpec, PlanBasis, PartTask>;

export type { RolledBasis, YearEnd } from './basis.js';
export type { ProjectedPath, ProjectedYear, ProjectionFigures } from './figures.js';
export { laterSpec } from './later.js';
export type { ProjectionSpec };
export { explainYear, findYearEnd, yearBook, type YearExplanation } from './year-book.js';
