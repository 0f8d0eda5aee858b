import { inputs } from '../book/references.js';
import { Findings } from '../common/findings.js';
import type { RunKind } from '../run-kind.js';
import type { CaseTask } from '../shocks/batches.js';
import { stressInputs } from '../shocks/resolve.js';
import { computeStage, planStage } from '../shocks/stages.js';
import type { CapitalBasis } from './basis.js';
import { resolveCapital } from './resolve.js';
import { capitalSchema, type CapitalSpec } from './schema.js';
import { combineCapital, ridersOf } from './stages.js';

/** The standard formula of a regime, with the book revalued under each of its shocks. */
export const capital = {
  name: 'capital',
  schema: capitalSchema,
  inputs: (spec) => [...inputs(spec), ...stressInputs(spec)],
  async resolve(spec, catalogue) {
    const findings = new Findings();
    return { basis: await resolveCapital(spec, catalogue, findings), warnings: findings.warnings };
  },
  plan: (basis) => planStage(basis, ridersOf(basis)),
  compute: (basis, task, data) => computeStage(basis, task, data, ridersOf(basis)),
  combine: combineCapital,
  book: (basis) => basis,
} satisfies RunKind<CapitalSpec, CapitalBasis, CaseTask>;

export type { Capital, CapitalFigures, ShockResult } from './figures.js';
