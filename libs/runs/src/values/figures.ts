import { NumericalError } from '#errors';
import { CASH_FLOWS, type CashFlow } from '#projection';
import type { ScenarioTests } from '../evidence/evidence.js';
import type { UsedFit } from '../market/use-fit.js';
import type { Greeks } from './greeks.js';
import type { convergenceOf, CurveReport, modelValue, Risk, YearOfCashFlows } from './summaries.js';

export const VALUE_COLUMNS = [...CASH_FLOWS, 'guaranteeValue', 'bestEstimate'] as const;
export const POLICY_COLUMNS = ['count', 'accountValue', ...VALUE_COLUMNS, 'standardError'] as const;

export type CashFlows = Record<CashFlow, number>;
export type Values = Record<(typeof VALUE_COLUMNS)[number], number>;

export type Totals = Values & {
  /** The number of rows. */
  policies: number;
  /** The sum of their `count`. */
  policyCount: number;
  accountValue: number;
  /** That of `guaranteeValue`. */
  standardError: number;
};

export type ValuationFigures = {
  totals: Totals;
  standardErrors: Values;
  scenarios: number;
  sampling: { method: string; draws: number };
  method: 'simd-kernel';
  curve: CurveReport;
  /** Of claims less rider fees, discounted. */
  risk: Risk;
  evidence: ScenarioTests & { convergence: ReturnType<typeof convergenceOf> };
  /** The fits that the market's models came from. */
  calibrations?: readonly UsedFit[];
  greeks?: Greeks;
  cashFlows?: YearOfCashFlows[];
  realWorld?: { risk: Risk; cashFlows?: YearOfCashFlows[] };
  models?: ({ name: string } & ReturnType<typeof modelValue>)[];
  groups?: { labels: Record<string, string>; totals: Totals; greeks?: Greeks }[];
};

export function valuesOf({ claims, riderFees, baseFees, expenses }: CashFlows, accountValue: number): Values {
  return {
    claims,
    riderFees,
    baseFees,
    expenses,
    guaranteeValue: claims - riderFees,
    bestEstimate: accountValue + claims + expenses - riderFees - baseFees,
  };
}

/** Item i's cash flows, from `sums` that hold each cash flow in turn for `width` items. */
export function cashFlowsAt(sums: Float64Array, width: number, i: number, divisor = 1): CashFlows {
  const [claims, riderFees, baseFees, expenses] = CASH_FLOWS.map(
    (_, flow) => sums[flow * width + i] / divisor,
  );
  return { claims, riderFees, baseFees, expenses };
}

/** JSON would turn a NaN into null without a word. */
export function assertFinite(figures: Readonly<Record<string, number>>, subject: string): void {
  for (const name in figures) {
    if (!Number.isFinite(figures[name])) {
      throw new NumericalError(
        `${name} of ${subject} is ${figures[name]}: an amount or a scenario is too extreme`,
      );
    }
  }
}

/** Adds up policies in the book's order, which no cut into shards can change. */
export class Tally {
  policies = 0;
  policyCount = 0;
  accountValue = 0;
  private readonly flows: CashFlows = { claims: 0, riderFees: 0, baseFees: 0, expenses: 0 };

  add(policy: CashFlows & { count: number; accountValue: number }): void {
    this.policies++;
    this.policyCount += policy.count;
    this.accountValue += policy.accountValue;
    for (const flow of CASH_FLOWS) this.flows[flow] += policy[flow];
  }

  totals(standardError: number): Totals {
    const { policies, policyCount, accountValue } = this;
    return { policies, policyCount, accountValue, ...valuesOf(this.flows, accountValue), standardError };
  }
}
