import type { ParsedProduct } from './product.js';
import {
  type Formula,
  formulasOf,
  isComparison,
  partsOf,
  type Place,
  type Statement,
  statementsOf,
} from './syntax.js';
import { FUNCTIONS, NAMES } from './vocabulary.js';

type Varies = (formula: Formula) => boolean;

/** Tells whether a formula can differ between scenarios, following values through steps and from month to month. */
function scenarioDependence({ month, surrenderValue }: ParsedProduct): Varies {
  const namesIn = (formulas: readonly Formula[]): string[] =>
    formulas.flatMap((formula) => partsOf(formula)).flatMap((part) => ('name' in part ? [part.name] : []));
  const readers = new Map<string, Set<string>>();
  function link(name: string, sources: readonly string[]): void {
    for (const source of sources) readers.set(source, (readers.get(source) ?? new Set<string>()).add(name));
  }
  function follow(steps: readonly Statement[]): void {
    for (const step of statementsOf(steps)) {
      if (!('name' in step)) continue;
      link(step.name, namesIn(formulasOf(step)));
      // A charge stops at the account.
      if (step.kind === 'flow' && step.verb === 'charge') link(step.name, ['account']);
    }
  }
  // Conditions need no links: one that varies is itself a jump.
  follow(month);
  link('surrender_value', surrenderValue ? namesIn([surrenderValue]) : ['account']);

  const builtIn = [...NAMES, ...FUNCTIONS].filter(
    ([name, { byScenario }]) => byScenario && name !== 'surrender_value',
  );
  const varying = new Set(builtIn.map(([name]) => name));
  for (const name of varying) for (const reader of readers.get(name) ?? []) varying.add(reader);

  const known = new Map<Formula, boolean>();
  return function varies(formula): boolean {
    const result =
      known.get(formula) ??
      (('name' in formula && varying.has(formula.name)) || ('args' in formula && formula.args.some(varies)));
    known.set(formula, result);
    return result;
  };
}

/** The first comparison, rounding or stepped table whose argument depends on the scenario. */
export function firstJump(product: ParsedProduct): Place | undefined {
  const varies = scenarioDependence(product);
  function steppedArguments(part: Formula): readonly Formula[] {
    if (part.kind === 'operation')
      return part.operator === 'in' || isComparison(part.operator) ? part.args : [];
    if (part.kind !== 'call') return [];
    const table = product.tables.get(part.name);
    if (table) return table.interpolates ? part.args.slice(0, -1) : part.args;
    return FUNCTIONS.get(part.name)?.steps ? part.args : [];
  }
  return [
    ...(product.surrenderValue ? [product.surrenderValue] : []),
    ...statementsOf(product.month).flatMap(formulasOf),
  ]
    .flatMap((formula) => partsOf(formula))
    .find((part) => steppedArguments(part).some(varies))?.place;
}
