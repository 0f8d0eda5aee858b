// A contract's cash flows, and the totals that are made of them.

/** `direction` is as the insurer sees it. `ofGuarantee` marks the flows that would not exist without the guarantee. */
const FLOWS = {
  claims: { direction: 'out', ofGuarantee: true },
  riderFees: { direction: 'in', ofGuarantee: true },
  baseFees: { direction: 'in', ofGuarantee: false },
  expenses: { direction: 'out', ofGuarantee: false },
} as const;

export type CashFlow = keyof typeof FLOWS;
export type CashFlows<Value = number> = Record<CashFlow, Value>;
export const CASH_FLOWS = Object.keys(FLOWS) as readonly CashFlow[];

export function mapFlows<Value>(valueOf: (flow: CashFlow) => Value): CashFlows<Value> {
  const flows = {} as CashFlows<Value>;
  for (const flow of CASH_FLOWS) flows[flow] = valueOf(flow);
  return flows;
}

/** Adds the outflows to an amount, then takes off the inflows. That order is part of every result's bits. */
function netOf(names: readonly CashFlow[]): (amount: number, flows: CashFlows) => number {
  const [outflows, inflows] = ['out', 'in'].map((way) =>
    names.filter((flow) => FLOWS[flow].direction === way),
  );
  return (amount, flows) => {
    for (const flow of outflows) amount += flows[flow];
    for (const flow of inflows) amount -= flows[flow];
    return amount;
  };
}

const plusAll = netOf(CASH_FLOWS);
const plusGuarantee = netOf(CASH_FLOWS.filter((flow) => FLOWS[flow].ofGuarantee));

/** Claims − rider fees. */
export const guaranteeValueOf = (flows: CashFlows): number => plusGuarantee(0, flows);

/** Account value + claims + expenses − rider fees − base fees. */
export const bestEstimateOf = (flows: CashFlows, accountValue: number): number =>
  plusAll(accountValue, flows);

/** The best estimate less the account value, which the unit assets match. */
export const outgoOf = (flows: CashFlows): number => bestEstimateOf(flows, 0);

/** A total in each scenario, from each flow's value in each. */
export function totalByScenario(
  series: CashFlows<Float64Array>,
  totalOf: (flows: CashFlows) => number,
): Float64Array {
  return series.claims.map((_, s) => totalOf(mapFlows((flow) => series[flow][s])));
}
