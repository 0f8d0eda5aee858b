// What a sound product may still hide from a stress or a capital module.
import { bearing, sourceAmong } from './dependence.js';
import type { Product } from './product.js';
import { type FlowStatement, type Formula, isComparison, statementsOf } from './syntax.js';

/** A maturity, or an exit on a condition, is a term of the contract and no assumption. */
const isCertain = (rate: Formula): boolean =>
  rate.kind === 'number'
    ? rate.value === 0 || rate.value === 1
    : rate.kind === 'operation'
      ? isComparison(rate.operator) || ['and', 'or', 'not', 'in'].includes(rate.operator)
      : rate.kind === 'name' && ['last_month', 'anniversary'].includes(rate.name);

/** One sentence for each. */
export function shockGapsOf(product: Product): string[] {
  const [byCatastrophe, byDeaths, byOwnDeaths, byLapses] = [
    ['catastrophe'],
    ['mortality', 'second_mortality'],
    bearing(product, 'mortality'),
    ['lapse', ...bearing(product, 'lapse')],
  ].map((names) => sourceAmong(product, names));
  const exits = statementsOf(product.month).filter(
    (step): step is FlowStatement & { rate: Formula } =>
      step.kind === 'flow' && step.rate !== undefined && !isCertain(step.rate),
  );
  const gaps = exits.flatMap(({ name, rate, amount }) => {
    if (byDeaths(rate)) return [];
    if (byOwnDeaths(rate) && byCatastrophe(rate)) return [];
    if (byOwnDeaths(rate))
      return `The exit ${name} reads neither mortality nor catastrophe, so no catastrophe reaches it, and its benefit is not capital at risk.`;
    if (!byLapses(rate))
      return `No shock reaches the rate of the exit ${name}; let it read mortality or lapse, or give its figures a risk.`;
    const paysAccount = amount.kind === 'name' && ['account', 'surrender_value'].includes(amount.name);
    return product.surrenderValue || paysAccount
      ? []
      : `The exit ${name} pays other than the account, but with no surrenderValue a mass lapse pays the account.`;
  });
  if (product.surrenderValue && !product.builtIns.has('surrender_value'))
    gaps.push('No step reads surrender_value, so only a mass lapse pays it.');
  return [...new Set(gaps)];
}
