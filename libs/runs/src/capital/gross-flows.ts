import { cededOutgo, type Treaty } from '#capital';
import { mapFlows } from '#policy';
import { LEFT_IN_ACCOUNTS } from '#product';
import { PERIOD_MONTHS } from '../cash-flows/statement.js';
import type { ValuationFigures } from '../values/conclude.js';
import type { GrossYear } from './figures.js';

/** The statement of cash flows by year. `kept` is the share of the recoverables that expected default leaves. */
export function grossYears(
  { cashFlowStatement: statement, cashFlows = [], products = [] }: ValuationFigures,
  treaties: readonly Treaty[],
  kept: number,
): GrossYear[] | undefined {
  if (!statement) return undefined;
  const verbs = new Map(
    products.flatMap(({ flows }) => flows.map(({ name, verb }) => [name, verb] as const)),
  );
  const years = cashFlows.map((year) => ({
    benefits: 0,
    expenses: year.expenses.mean,
    premiums: 0,
    recoverable:
      kept *
      cededOutgo(
        treaties,
        mapFlows((flow) => year[flow].mean),
      ),
  }));
  for (const { flow, total, amounts } of statement.lines) {
    const verb = flow === LEFT_IN_ACCOUNTS ? 'exit' : verbs.get(flow);
    if (total || !(verb === 'exit' || verb === 'withdraw' || verb === 'receive')) continue;
    amounts.forEach((amount, period) => {
      years[Math.floor((period * PERIOD_MONTHS[statement.period]) / 12)][
        verb === 'receive' ? 'premiums' : 'benefits'
      ] += amount;
    });
  }
  return years;
}
