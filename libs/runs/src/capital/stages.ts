import { Rules, type PrescribedShock } from '#capital';
import { stage } from '../parts/part.js';
import { sum } from '../shocks/figures.js';
import { outgoChange } from '../shocks/join.js';
import { stressStage, type Stressed } from '../shocks/stages.js';
import { assess } from './assess.js';
import { shocksOf, type CapitalBasis } from './basis.js';
import type { Capital, CapitalFigures } from './figures.js';
import { describerOf, LifeSelection, type LifeDescription } from './selection.js';
import { shockResults } from './shock-results.js';

/** The stress stage, with the regime's shocks among its cases. */
export function capitalStage<Basis extends CapitalBasis>(basis: Basis) {
  const rules = new Rules(basis.regime);
  const shocks = shocksOf(basis, rules);
  const selection = new LifeSelection(rules, shocks);
  const cases = shocks.map(({ shock }) => ({ ...shock, byPolicy: true }));
  const { parts, conclude } = stressStage(basis, {
    cases,
    names: selection.names,
    describe: describerOf(basis),
    add: ({ figures, description, lossUnder }) =>
      selection.add(figures, description as LifeDescription, cases.map(lossUnder)),
  });
  return stage(
    parts,
    async (joined, sink): Promise<{ figures: CapitalFigures; warnings: string[] } | { next: Basis }> => {
      const stressed = await conclude(joined, sink);
      if ('next' in stressed) return stressed;
      const capital = capitalOf(basis, rules, shocks, stressed, selection);
      return { figures: { ...stressed.figures, capital }, warnings: stressed.warnings };
    },
  );
}

function capitalOf(
  basis: CapitalBasis,
  rules: Rules,
  shocks: readonly PrescribedShock[],
  stressed: Stressed,
  selection: LifeSelection,
): Capital {
  const { totals, cashFlows = [] } = stressed.figures;
  const years = cashFlows.map(({ claims, riderFees, baseFees, expenses }, t) => ({
    claims: claims.mean,
    fees: riderFees.mean + baseFees.mean,
    expenses: expenses.mean,
    inForce: t === 0 ? totals.policyCount : cashFlows[t - 1].inForce.mean,
  }));
  return assess(basis, rules, {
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
}
