import { capital } from '../capital/index.js';
import type { CapitalSpec } from '../capital/schema.js';
import { withFindings } from '../common/findings.js';
import { fromParts, type PartTask } from '../parts/from-parts.js';
import type { Outcome, RunKind } from '../run-kind.js';
import { reference } from '../schemas/references.js';
import type { RiskBasis } from './basis.js';
import { resolve } from './resolve.js';
import { valueAtRiskSchema, type ValueAtRiskSpec } from './schema.js';
import { stageOf } from './stages.js';

/** The distribution of the loss of own funds over a year, by a proxy that is tested and corrected, or by plain nesting. */
export const valueAtRisk = {
  name: 'value-at-risk',
  schema: valueAtRiskSchema,
  inputs: (spec) =>
    [
      // No file depends on the regime.
      ...capital.inputs({ ...spec, kind: 'capital' } as CapitalSpec),
      reference('outer', ['horizon', 'outer'], spec.horizon.outer),
    ].filter((input) => input !== undefined),
  resolve: withFindings(resolve),
  ...fromParts<RiskBasis, Outcome<RiskBasis>>(stageOf),
} satisfies RunKind<ValueAtRiskSpec, RiskBasis, PartTask>;

export type { RiskBasis };
export { estimateMove, whyNoEstimate, type MoveEstimate } from './estimate.js';
export type { ValueAtRiskFigures } from './figures.js';
