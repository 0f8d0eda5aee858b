import { type Fault, InputError } from '#errors';

/** A place in a product's file, counted from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

export const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='] as const;
export type Comparison = (typeof COMPARISONS)[number];
export type Operator = Comparison | '+' | '-' | '*' | '/' | '^' | 'negate' | 'and' | 'or' | 'not' | 'in';

export const isComparison = (operator: string): operator is Comparison =>
  (COMPARISONS as readonly string[]).includes(operator);

export type Formula = { readonly place: Place } & (
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'word'; readonly word: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Formula[] }
  | { readonly kind: 'operation'; readonly operator: Operator; readonly args: readonly Formula[] }
);

export const VERBS = ['receive', 'charge', 'spend', 'credit', 'withdraw', 'exit', 'report'] as const;
export type Verb = (typeof VERBS)[number];

export interface FlowStatement {
  readonly kind: 'flow';
  readonly place: Place;
  readonly verb: Verb;
  readonly name: string;
  readonly amount: Formula;
  /** The share of the policies that leave by an `exit`. */
  readonly rate?: Formula;
}

/** One step of a month. */
export type Statement =
  | FlowStatement
  | { readonly kind: 'grow'; readonly place: Place }
  /** Puts a share of the account in the first fund, and the rest in the second. */
  | {
      readonly kind: 'rebalance';
      readonly place: Place;
      readonly value: Formula;
      readonly funds: readonly string[];
    }
  | { readonly kind: 'set'; readonly place: Place; readonly name: string; readonly value: Formula }
  | {
      readonly kind: 'if';
      readonly place: Place;
      readonly condition: Formula;
      readonly whenTrue: readonly Statement[];
      readonly whenFalse: readonly Statement[];
    };

/** Every part of a formula, itself included. */
export function partsOf(formula: Formula, parts: Formula[] = []): Formula[] {
  parts.push(formula);
  if ('args' in formula) for (const part of formula.args) partsOf(part, parts);
  return parts;
}

/** Every step, those inside blocks included, in the order of the file. */
export const statementsOf = (block: readonly Statement[]): Statement[] =>
  block.flatMap((step) =>
    step.kind === 'if' ? [step, ...statementsOf(step.whenTrue), ...statementsOf(step.whenFalse)] : [step],
  );

export function formulasOf(step: Statement): Formula[] {
  if (step.kind === 'flow') return step.rate ? [step.rate, step.amount] : [step.amount];
  return step.kind === 'grow' ? [] : [step.kind === 'if' ? step.condition : step.value];
}

/** The same steps with each of their formulas changed. */
export const mapSteps = (block: readonly Statement[], change: (formula: Formula) => Formula): Statement[] =>
  block.map((step) => {
    if (step.kind === 'grow') return step;
    if (step.kind === 'flow')
      return { ...step, rate: step.rate && change(step.rate), amount: change(step.amount) };
    if (step.kind !== 'if') return { ...step, value: change(step.value) };
    const [whenTrue, whenFalse] = [step.whenTrue, step.whenFalse].map((side) => mapSteps(side, change));
    return { ...step, condition: change(step.condition), whenTrue, whenFalse };
  });

export const faultAt = ({ line, column }: Place, cause: string): Fault => ({
  row: line,
  column: String(column),
  cause,
});

/** For a mistake after which nothing more can be read. */
export function refuse(place: Place, cause: string): never {
  throw new InputError(faultAt(place, cause));
}
