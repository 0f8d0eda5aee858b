import type { Flow, ParsedProduct } from './product.js';
import { faultAt, type Formula, partsOf, statementsOf } from './syntax.js';
import type { FaultList } from '#errors';

/** An expense shock must leave commission alone, so no commission may rest on anything that the shock moves. */
export function checkCommission(product: ParsedProduct, flows: readonly Flow[], faults: FaultList): void {
  const shocked = [...product.parameters, ...product.tables, ...product.columns]
    .filter(([, figure]) => 'risk' in figure && figure.risk === 'expense')
    .map(([name]) => name);
  const sources = new Map(['expense', 'price_index', ...shocked].map((name) => [name, name]));
  const sourceOf = (formula: Formula): string | undefined =>
    partsOf(formula)
      .map((part) => 'name' in part && sources.get(part.name))
      .find(Boolean) || undefined;
  const steps = statementsOf(product.month);
  const named = [
    ...product.state,
    ...steps.flatMap((step): [string, Formula][] =>
      step.kind === 'set'
        ? [[step.name, step.value]]
        : step.kind === 'flow'
          ? [[step.name, step.amount]]
          : [],
    ),
  ];
  for (let known = 0; known < sources.size;) {
    known = sources.size;
    for (const [name, formula] of named) {
      const source = sources.has(name) ? undefined : sourceOf(formula);
      if (source) sources.set(name, source);
    }
  }
  for (const step of steps) {
    if (step.kind !== 'flow' || flows.find(({ name }) => name === step.name)?.mark !== 'commission') continue;
    const source = sourceOf(step.amount);
    const cause = `${step.name} is a commission, which no expense shock may reach, but it rests on ${source}; give it a parameter with no risk`;
    if (source) faults.add(faultAt(step.place, cause));
  }
}
