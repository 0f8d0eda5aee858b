// What a book's capital may miss, as far as its figures show it.
import { cededOutgo } from '#capital';
import { mapFlows } from '#policy';
import { formatCount, listOf } from '../common/wording.js';
import type { ValuationFigures } from '../values/conclude.js';
import type { CapitalBasis } from './basis.js';
import type { LifeLosses } from './life-losses.js';
import { flowsMarked } from './own-expenses.js';

/** Of the largest life loss. */
const MATERIAL = 0.01;

export function capitalWarnings(
  basis: CapitalBasis,
  { flows = {} }: ValuationFigures,
  life: LifeLosses,
): string[] {
  const income = flowsMarked(basis, undefined).filter((name) => flows[name].presentValue < 0);
  const others = flowsMarked(basis, 'not-an-expense').filter((name) => flows[name].presentValue !== 0);
  const expenses = mapFlows((flow) => Number(flow === 'expenses'));
  const largest = Math.max(0, ...life.measures().map(({ loss }) => loss));
  const overlooked = [...life.overlooked].filter(([, loss]) => loss >= Math.max(1, MATERIAL * largest));
  return [
    income.length > 0 &&
      `The negative spend ${listOf(income, 'and')} lowers the expenses on which operational risk is charged. If it is income, mark it not-an-expense in its product's flows.`,
    others.length > 0 &&
      cededOutgo(basis.reinsurance ?? [], expenses) > 0 &&
      `A quota share of the expenses also takes its share of ${listOf(others, 'and')}.`,
    overlooked.length > 0 &&
      `A life shock counts the policies that it hurts before reinsurance. After it, others would lose too, which the SCR leaves out: ${overlooked
        .map(([key, loss]) => `${formatCount(Math.round(loss))} under ${key}`)
        .join('; ')}.`,
  ].filter((warning) => warning !== false);
}
