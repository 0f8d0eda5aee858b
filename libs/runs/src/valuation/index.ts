import { inputs } from '../book/references.js';
import { statementPart } from '../cash-flows/part.js';
import { withFindings, type Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { evidencePart } from '../evidence/evidence.js';
import { fromParts, type PartTask } from '../parts/from-parts.js';
import { stage } from '../parts/part.js';
import type { RunKind } from '../run-kind.js';
import type { ShockBasis } from '../shocks/basis.js';
import { checkGreekPoints, greekPoints } from '../shocks/greek-points.js';
import { shocksPart } from '../shocks/part.js';
import { resolveAssets } from '../shocks/resolve.js';
import type { ValuationBasis } from '../values/basis.js';
import { concludeValuation } from '../values/conclude.js';
import { valuesPart } from '../values/part.js';
import { resolveValuation } from '../values/resolve.js';
import { valuationSchema, type ValuationSpec } from './schema.js';

/** The Greeks of the balance sheet come from shocks, which need the money in each index. */
async function resolve(
  spec: ValuationSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<ValuationBasis> {
  const { balanceSheet, underStresses } = typeof spec.greeks === 'object' ? spec.greeks : {};
  if (underStresses)
    findings.faults.add({
      path: 'greeks.underStresses',
      cause: 'needs a run of the kind stress, capital or quarter',
    });
  if (!balanceSheet) return resolveValuation(spec, catalogue, findings);
  const basis = await resolveAssets(spec, catalogue, findings);
  checkGreekPoints(basis, findings);
  return basis;
}

function valuationStage(basis: ValuationBasis) {
  // Without those Greeks there are no cases, and nothing reads what the basis then lacks.
  const shocked = basis as ShockBasis;
  const greeks = greekPoints(shocked);
  const parts = {
    values: valuesPart(basis),
    evidence: evidencePart(basis),
    statement: statementPart(basis),
    greeks: shocksPart(shocked, greeks.cases),
  };
  return stage(parts, async (joined, sink) => {
    const outcome = await concludeValuation(basis, joined, sink);
    return 'next' in outcome
      ? outcome
      : { ...outcome, figures: { ...outcome.figures, ...greeks.today(joined.greeks) } };
  });
}

/** The market-consistent value of a book's guarantees. */
export const valuation = {
  name: 'valuation',
  schema: valuationSchema,
  inputs,
  resolve: withFindings(resolve),
  ...fromParts(valuationStage),
  book: (basis) => basis,
} satisfies RunKind<ValuationSpec, ValuationBasis, PartTask>;

export type { ValuationBasis, ValuationSpec };
export type { BookBasis } from '../book/basis.js';
export * from '../book/explain.js';
export * from '../book/export-scenarios.js';
export * from '../book/group-members.js';
export type { ValuationFigures } from '../values/conclude.js';
export { type NamedFlows, POLICY_COLUMNS, type Totals, VALUE_COLUMNS } from '../values/figures.js';
export { statementRows } from '../cash-flows/rows.js';
export type { CashFlowStatement } from '../cash-flows/statement.js';
export { PAID_IN, PAID_OUT } from '../evidence/leakage.js';
export type { BalanceSheetGreeks } from '../shocks/greeks.js';
