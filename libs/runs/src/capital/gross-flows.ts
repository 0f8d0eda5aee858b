import { cededOutgo, type Treaty } from '#capital';
import { mapFlows } from '#policy';
import { LEFT_IN_ACCOUNTS } from '#product';
import { PERIOD_MONTHS } from '../cash-flows/statement.js';
import type { ValuationFigures } from '../values/conclude.js';
import type { GrossYear } from './figures.js';

/** A mass-lapse treaty's premium is spread evenly over its years, or over those that the book has left. */
const premiumsIn = (treaties: readonly Treaty[], year: number, yearsLeft: number): number =>
  treaties.reduce((sum, treaty) => {
    if (treaty.type !== 'mass-lapse') return sum;
    const years = Math.min(treaty.years, yearsLeft);
    return sum + (treaty.premium * Math.min(1, Math.max(0, years - year))) / years;
  }, 0);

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
  const years = cashFlows.map((year, t) => ({
    benefits: 0,
    expenses: year.expenses.mean,
    premiums: 0,
    recoverable:
      kept *
        cededOutgo(
          treaties,
          mapFlows((flow) => year[flow].mean),
        ) -
      premiumsIn(treaties, t, cashFlows.length),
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
