import type { FaultList } from '#errors';
import { bearing, sourceAmong } from './dependence.js';
import type { Flow, ParsedProduct } from './product.js';
import { faultAt, statementsOf } from './syntax.js';

/** An expense shock must leave commission alone, so no commission may rest on anything that the shock moves. */
export function checkCommission(product: ParsedProduct, flows: readonly Flow[], faults: FaultList): void {
  const sourceOf = sourceAmong(product, ['expense', 'price_index', ...bearing(product, 'expense')]);
  for (const step of statementsOf(product.month)) {
    if (step.kind !== 'flow' || flows.find(({ name }) => name === step.name)?.mark !== 'commission') continue;
    const source = sourceOf(step.amount);
    const cause = `${step.name} is a commission, which no expense shock may reach, but it rests on ${source}; give it a parameter with no risk`;
    if (source) faults.add(faultAt(step.place, cause));
  }
}
