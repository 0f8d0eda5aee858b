// The points at which a run gives the Greeks of its balance sheet: today and, if asked, after each stress.
import type { Findings } from '../common/findings.js';
import { formatCount } from '../common/wording.js';
import { mostScenarios } from '../scenarios/basis.js';
import type { ShockBasis, Stress } from './basis.js';
import { greeksAfter, type BalanceSheetGreeks } from './greeks.js';
import type { Outcomes } from './join.js';

type Basis = ShockBasis & { readonly stresses?: readonly Stress[] };

export type WithBalanceSheetGreeks = {
  balanceSheetGreeks?: BalanceSheetGreeks;
};

/** Their standard errors need every revaluation in every scenario at once. */
const MOST_SERIES_VALUES = 10_000_000;

export function greekPoints(basis: Basis) {
  const { balanceSheetGreeks: wanted, stresses = [] } = basis;
  const shocks = wanted
    ? [{}, ...(wanted === 'under-stresses' ? stresses.map((stress) => stress.case) : [])]
    : [];
  const points = shocks.map((shock) => greeksAfter(basis, shock));
  const at = (point: number, outcomes: Outcomes): WithBalanceSheetGreeks =>
    point < points.length ? { balanceSheetGreeks: points[point].greeks(outcomes) } : {};
  return {
    cases: points.flatMap(({ cases }) => cases),
    today: (outcomes: Outcomes) => at(0, outcomes),
    under: (stress: number, outcomes: Outcomes) => at(stress + 1, outcomes),
  };
}

export function checkGreekPoints(basis: Basis, { faults }: Findings): void {
  const { length } = greekPoints(basis).cases;
  if (length * mostScenarios(basis.scenarios) > MOST_SERIES_VALUES)
    faults.add({
      path: 'greeks',
      cause: `needs ${formatCount(length)} revaluations, and revaluations × scenarios may be up to ${formatCount(MOST_SERIES_VALUES)}; ask for fewer tenors, stresses or scenarios`,
    });
}
