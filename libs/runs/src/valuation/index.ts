import type { RunKind } from '../run-kind.js';
import type { ValuationBasis } from './basis.js';
import { combine } from './combine.js';
import { compute } from './compute.js';
import { plan, type ValuationTask } from './plan.js';
import { inputs } from './references.js';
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
export type { BookBasis } from './basis.js';
export * from './explain.js';
export * from './export-scenarios.js';
export * from './group-members.js';
export { POLICY_COLUMNS, type Totals, type ValuationFigures, VALUE_COLUMNS } from './figures.js';
