import { inputs } from '../book/references.js';
import { withFindings } from '../common/findings.js';
import { evidencePart } from '../evidence/evidence.js';
import { fromParts, type PartTask } from '../parts/from-parts.js';
import { stage } from '../parts/part.js';
import type { RunKind } from '../run-kind.js';
import type { ValuationBasis } from '../values/basis.js';
import { concludeValuation } from '../values/conclude.js';
import { valuesPart } from '../values/part.js';
import { resolveValuation } from '../values/resolve.js';
import { valuationSchema, type ValuationSpec } from './schema.js';

/** The market-consistent value of a book's guarantees. */
export const valuation = {
  name: 'valuation',
  schema: valuationSchema,
  inputs,
  resolve: withFindings(resolveValuation),
  ...fromParts((basis: ValuationBasis) =>
    stage({ values: valuesPart(basis), evidence: evidencePart(basis) }, (joined, sink) =>
      concludeValuation(basis, joined, sink),
    ),
  ),
  book: (basis) => basis,
} satisfies RunKind<ValuationSpec, ValuationBasis, PartTask>;

export type { ValuationBasis, ValuationSpec };
export type { BookBasis } from '../book/basis.js';
export * from '../book/explain.js';
export * from '../book/export-scenarios.js';
export * from '../book/group-members.js';
export type { ValuationFigures } from '../values/conclude.js';
export { type NamedFlows, POLICY_COLUMNS, type Totals, VALUE_COLUMNS } from '../values/figures.js';
