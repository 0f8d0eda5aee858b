// The plain projection. It shares none of the kernel's algebra, so each checks the other.
import type { ScenarioSet } from '#market';
import type { Policy } from '#policy';
import { checkHorizon } from '../../horizon.js';
import { notFinite } from '../../interpreter/walk.js';
import { CASH_FLOWS, type CashFlow, type ProjectionBasis } from '../../tile.js';
import { maturityCurve } from './annuity.js';
import { claimsOf, type ExplainedMonth } from './explained-month.js';
import { PolicyState } from './policy-state.js';

const { isFinite } = Number;

export interface Explanation {
  months: ExplainedMonth[];
  totals: Record<CashFlow, number>;
}

function project(
  policy: Policy,
  basis: ProjectionBasis,
  scenarios: ScenarioSet,
  scenario: number,
  months?: ExplainedMonth[],
): Record<CashFlow, number> {
  const { termMonths } = policy;
  checkHorizon(scenarios, scenario + 1, termMonths);
  const { levels, deflators } = scenarios;
  const state = new PolicyState(
    policy,
    basis,
    maturityCurve(basis.market.curve, scenarios, scenario, termMonths),
  );
  const indexFactors = new Float64Array(levels.length);
  const totals = { claims: 0, riderFees: 0, baseFees: 0, expenses: 0 };

  for (let month = 1; month <= termMonths; month++) {
    const at = scenario * (scenarios.months + 1) + month;
    for (let i = 0; i < levels.length; i++) indexFactors[i] = levels[i][at] / levels[i][at - 1];
    const row = state.advance(month, indexFactors, deflators[at]);
    if (!isFinite(row.accountValue)) throw notFinite(policy.id, scenario);
    totals.claims += row.deflator * claimsOf(row);
    totals.riderFees += row.deflator * row.riderFees;
    totals.baseFees += row.deflator * row.baseFees;
    totals.expenses += row.deflator * row.expenses;
    months?.push({ ...row });
  }
  if (!CASH_FLOWS.every((flow) => isFinite(totals[flow]))) throw notFinite(policy.id, scenario);
  return totals;
}

/** The present values of one policy in one scenario of the set, counted from 0. */
export function projectPolicy(
  policy: Policy,
  basis: ProjectionBasis,
  scenarios: ScenarioSet,
  scenario: number,
): Record<CashFlow, number> {
  return project(policy, basis, scenarios, scenario);
}

/** The same present values, with the months that they come from. */
export function explainPolicy(
  policy: Policy,
  basis: ProjectionBasis,
  scenarios: ScenarioSet,
  scenario: number,
): Explanation {
  const months: ExplainedMonth[] = [];
  return { months, totals: project(policy, basis, scenarios, scenario, months) };
}
