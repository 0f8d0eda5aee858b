import { withFindings } from '../common/findings.js';
import { fromParts, type PartTask } from '../parts/from-parts.js';
import type { RunKind } from '../run-kind.js';
import { searchStage } from '../shocks/stages.js';
import type { CapitalBasis } from './basis.js';
import { capitalInputs, resolveCapital } from './resolve.js';
import { capitalSchema, type CapitalSpec } from './schema.js';
import { capitalStage } from './stages.js';

/** The standard formula of a regime, with the book revalued under each of its shocks. */
export const capital = {
  name: 'capital',
  schema: capitalSchema,
  inputs: capitalInputs,
  resolve: withFindings(resolveCapital),
  ...fromParts((basis: CapitalBasis) => searchStage(basis) ?? capitalStage(basis)),
  book: (basis) => basis,
} satisfies RunKind<CapitalSpec, CapitalBasis, PartTask>;

export type { BookMeasures, Capital, CapitalFigures, ShockResult } from './figures.js';
