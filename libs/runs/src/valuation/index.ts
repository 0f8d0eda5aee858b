import { inputs } from '../book/references.js';
import type { RunKind } from '../run-kind.js';
import type { ValuationBasis } from '../values/basis.js';
import { compute } from '../values/compute.js';
import { combine } from '../values/join.js';
import { plan, type ValuationTask } from '../values/plan.js';
import { resolve } from './resolve.js';
import { valuationSchema, type ValuationSpec } from './schema.js';

/** The market-consistent value of a book's guarantees. */
export const valuation = {
  name: 'valuation',
  schema: valuationSchema,
  inputs,
  resolve,
  plan,
  compute,
  combine,
  book: (basis) => basis,
} satisfies RunKind<ValuationSpec, ValuationBasis, ValuationTask>;

export type { ValuationBasis, ValuationSpec };
export type { BookBasis } from '../book/basis.js';
export * from '../book/explain.js';
export * from '../book/export-scenarios.js';
export * from '../book/group-members.js';
export { POLICY_COLUMNS, type Totals, type ValuationFigures, VALUE_COLUMNS } from '../values/figures.js';
