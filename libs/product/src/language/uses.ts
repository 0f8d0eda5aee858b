// What a product's formulas show of the meaning of its exits and columns.
import type { Product } from './product.js';
import { type Formula, partsOf, statementsOf } from './syntax.js';

const namesIn = (formula?: Formula): string[] =>
  formula ? partsOf(formula).flatMap((part) => (part.kind === 'name' ? part.name : [])) : [];

/** The exits whose rate comes from mortality, directly or through values that are set before them. */
export function deathExitsOf({ month }: Product): Set<string> {
  const fromMortality = new Set(['mortality', 'second_mortality']);
  const readsAny = (formula: Formula | undefined, names: Set<string>): boolean =>
    namesIn(formula).some((name) => names.has(name));
  const fromLapses = new Set(['lapse']);
  const exits = new Set<string>();
  for (const step of statementsOf(month)) {
    if (step.kind === 'set')
      for (const names of [fromMortality, fromLapses]) if (readsAny(step.value, names)) names.add(step.name);
    if (step.kind === 'flow' && readsAny(step.rate, fromMortality) && !readsAny(step.rate, fromLapses))
      exits.add(step.name);
  }
  return exits;
}

/** The columns that open each state, and those that say whether each election has been made. */
export function columnsByUse({
  columns,
  state,
  elections,
}: Product): Record<'states' | 'elections', Map<string, string[]>> {
  const columnsIn = (formula?: Formula): string[] => namesIn(formula).filter((name) => columns.has(name));
  return {
    states: new Map([...state].map(([name, formula]) => [name, columnsIn(formula)])),
    elections: new Map([...elections].map(([name, { already }]) => [name, columnsIn(already)])),
  };
}
