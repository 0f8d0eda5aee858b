import { Rules } from '#capital';
import type { ResultSink } from '../common/rows.js';
import type { CaseTask } from '../shocks/batches.js';
import { sum } from '../shocks/figures.js';
import { outgoChange, type Partials } from '../shocks/join.js';
import { combineStage, type Riders } from '../shocks/stages.js';
import { assess } from './assess.js';
import { shocksOf, type CapitalBasis } from './basis.js';
import type { CapitalFigures } from './figures.js';
import { describerOf, LifeSelection } from './selection.js';
import { shockResults } from './shock-results.js';

export const ridersOf = (basis: CapitalBasis): Riders => ({
  cases: shocksOf(basis, new Rules(basis.regime)).map(({ shock }) => ({ ...shock, byPolicy: true })),
  describe: describerOf(basis),
});

export async function combineCapital<Basis extends CapitalBasis>(
  basis: Basis,
  partials: Partials<CaseTask>,
  sink: ResultSink,
): Promise<{ figures: CapitalFigures; warnings: string[] } | { next: Basis }> {
  const rules = new Rules(basis.regime);
  const shocks = shocksOf(basis, rules);
  const selection = new LifeSelection(rules, shocks);
  const stressed = await combineStage(basis, partials, sink, ridersOf(basis), selection);
  if ('next' in stressed) return stressed;

  const { totals, cashFlows = [] } = stressed.figures;
  const years = cashFlows.map(({ claims, riderFees, baseFees, expenses }, t) => ({
    claims: claims.mean,
    fees: riderFees.mean + baseFees.mean,
    expenses: expenses.mean,
    inForce: t === 0 ? totals.policyCount : cashFlows[t - 1].inForce.mean,
  }));
  const capital = assess(basis, rules, {
    book: {
      accountValue: totals.accountValue,
      bestEstimate: totals.bestEstimate,
      capitalAtRisk: selection.capitalAtRisk,
      expenses: basis.entity.expenses ?? years[0].expenses,
      hedges: sum(stressed.base.hedges),
    },
    bestEstimateWithoutGuarantees: selection.bestEstimateWithoutGuarantees,
    shocks: shockResults(basis, rules, shocks, stressed, selection),
    unhedged: Object.fromEntries(
      shocks.flatMap(({ key, shock }, i) =>
        shock.assumptions ? [] : [[key, outgoChange(stressed.outcomes[i])]],
      ),
    ),
    years,
  });
  return { figures: { ...stressed.figures, capital }, warnings: stressed.warnings };
}
