// Which values of a product rest on which others.
import type { Risk } from '#policy';
import type { ParsedProduct } from './product.js';
import { type Formula, formulasOf, partsOf, statementsOf } from './syntax.js';

/** Every part of every formula. */
export const allPartsOf = (product: ParsedProduct): Formula[] =>
  [
    ...product.state.values(),
    ...product.checks.values(),
    product.surrenderValue,
    product.surrenderExpense,
    product.surrenderable,
    ...[...product.elections.values()].flatMap(({ rate, already }) => [rate, already]),
    ...statementsOf(product.month).flatMap(formulasOf),
  ].flatMap((formula) => (formula ? partsOf(formula) : []));

/** The parameters, tables and columns that bear any of these risks. */
export const bearing = ({ parameters, tables, columns }: ParsedProduct, ...risks: Risk[]): string[] =>
  [...parameters, ...tables, ...columns].flatMap(([name, figure]) =>
    'risk' in figure && figure.risk && risks.includes(figure.risk) ? name : [],
  );

/** Gives one of `names` on which a formula rests, through any steps and states, if there is one. */
export function sourceAmong(
  product: ParsedProduct,
  names: readonly string[],
): (formula: Formula) => string | undefined {
  const sources = new Map(names.map((name) => [name, name]));
  const sourceOf = (formula: Formula): string | undefined =>
    partsOf(formula)
      .map((part) => 'name' in part && sources.get(part.name))
      .find(Boolean) || undefined;
  const named = [
    ...product.state,
    ...statementsOf(product.month).flatMap((step): [string, Formula][] =>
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
  return sourceOf;
}
