import { NumericalError } from '#errors';
import { estimateMean } from '#numerics';
import { bestEstimateOf, CASH_FLOWS, guaranteeValueOf, mapFlows, type CashFlows } from '#policy';

export const VALUE_COLUMNS = [...CASH_FLOWS, 'guaranteeValue', 'bestEstimate'] as const;
export const POLICY_COLUMNS = ['count', 'accountValue', ...VALUE_COLUMNS, 'standardError'] as const;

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

export type PolicyFigures = Record<(typeof POLICY_COLUMNS)[number], number>;

export const valuesOf = (flows: CashFlows, accountValue: number): Values => ({
  ...mapFlows((flow) => flows[flow]),
  guaranteeValue: guaranteeValueOf(flows),
  bestEstimate: bestEstimateOf(flows, accountValue),
});

/** The whole amount of each named step of the products. */
export type NamedFlows = Record<string, { presentValue: number; standardError: number }>;

/** `series` holds each flow's present value in each scenario. */
export function namedFlowsOf(
  names: readonly string[],
  series: readonly Float64Array[],
  drawSize = 1,
): NamedFlows {
  return Object.fromEntries(
    names.map((name, i) => {
      const { mean: presentValue, standardError } = estimateMean(series[i], drawSize);
      assertFinite({ presentValue, standardError }, `the flow ${name}`);
      return [name, { presentValue, standardError }];
    }),
  );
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
  private readonly flows = mapFlows(() => 0);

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
