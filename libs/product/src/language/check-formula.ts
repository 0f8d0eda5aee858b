import { type FaultList, nearest, suggestion } from '#errors';
import { SEXES } from '#policy';
import type { ParsedProduct } from './product.js';
import { faultAt, type Formula, isComparison, type Place } from './syntax.js';
import { positionOfWord, type Table } from './tables.js';
import { FUNCTIONS, type FunctionMeaning, NAMES, type Scope, SCOPES } from './vocabulary.js';

/** A condition counts as 1 or 0 where a number is wanted. `faulty` keeps one mistake from being reported twice. */
export type ValueType = 'number' | 'condition' | 'faulty';
type Type = ValueType | 'word' | 'months';

/** What a formula can read where it stands. */
export interface Surroundings {
  readonly scope: Scope;
  /** The states, and the month's values that are set on every way to this step. */
  readonly values: ReadonlyMap<string, ValueType>;
  /** Why a value of the product that is not among them cannot be read here. */
  whyUnset(name: string): string | undefined;
}

type Call = Extract<Formula, { kind: 'call' }>;
type Operation = Extract<Formula, { kind: 'operation' }>;

const OUT_OF_SCOPE: Record<Scope, string> = {
  fixed: 'changes from month to month, but this argument must not; use numbers, columns and parameters',
  opening: 'is known only within a month, so an opening value cannot read it',
  month: '',
};

/** The words that a formula can stand for, if it is a column of words. */
export function wordsOf({ columns }: ParsedProduct, formula: Formula): readonly string[] | undefined {
  if (formula.kind !== 'name') return undefined;
  const column = columns.get(formula.name);
  return formula.name === 'sex' ? SEXES : column?.type === 'word' ? column.words : undefined;
}

const shown = (formula: Formula): string =>
  formula.kind === 'word' ? `"${formula.word}"` : formula.kind === 'name' ? formula.name : 'this';

/** Finds unknown names and values of the wrong type. */
export class FormulaChecker {
  constructor(
    private readonly product: ParsedProduct,
    private readonly faults: FaultList,
    private readonly around: Surroundings,
  ) {}

  /** A number or a condition. */
  value(formula: Formula): ValueType {
    const type = this.typeOf(formula);
    if (type === 'word') {
      const example =
        formula.kind === 'name' ? `${formula.name} == "${wordsOf(this.product, formula)?.[0]}"` : '';
      return this.fault(
        formula.place,
        `${shown(formula)} is a word, but a number is needed here${example && `; compare it, as in ${example}`}`,
      );
    }
    if (type !== 'months') return type;
    return this.fault(
      formula.place,
      `${shown(formula)} is a list of months; write month in ${shown(formula)}`,
    );
  }

  condition(formula: Formula): void {
    if (this.value(formula) !== 'number') return;
    const subject = formula.kind === 'name' ? formula.name : 'x';
    this.fault(formula.place, `a condition is needed here, not a number; compare it, as in ${subject} > 0`);
  }

  private fault(place: Place, cause: string): 'faulty' {
    this.faults.add(faultAt(place, cause));
    return 'faulty';
  }

  private typeOf(formula: Formula): Type {
    switch (formula.kind) {
      case 'number':
      case 'word':
        return formula.kind;
      case 'name':
        return this.name(formula.name, formula.place);
      case 'call':
        return this.call(formula);
      case 'operation':
        return this.operation(formula);
    }
  }

  private inScope(name: string, scope: Scope, place: Place): boolean {
    if (SCOPES.indexOf(scope) <= SCOPES.indexOf(this.around.scope)) return true;
    this.fault(place, `${name} ${OUT_OF_SCOPE[this.around.scope]}`);
    return false;
  }

  private name(name: string, place: Place): Type {
    const { columns, parameters, tables } = this.product;
    const { values } = this.around;
    const value = values.get(name);
    if (value) return this.inScope(name, 'opening', place) ? value : 'faulty';
    const column = columns.get(name);
    if (column) return column.type;
    if (parameters.has(name)) return 'number';
    const unset = this.around.whyUnset(name);
    if (unset) return this.fault(place, unset);
    const meaning = NAMES.get(name);
    if (meaning) {
      if (!this.inScope(name, meaning.scope, place)) return 'faulty';
      return name === 'sex' ? 'word' : meaning.isCondition ? 'condition' : 'number';
    }
    if (tables.has(name))
      return this.fault(place, `${name} is a table; look it up, as in ${name}(policy_year)`);
    const example = FUNCTIONS.get(name)?.example;
    if (example) return this.fault(place, `${name} is a function; write ${example}`);
    const owner = [...columns.values()].find((each) => each.type === 'word' && each.words.includes(name));
    const near =
      name === 'account_value'
        ? 'account'
        : nearest(name, [
            ...values.keys(),
            ...columns.keys(),
            ...parameters.keys(),
            ...tables.keys(),
            ...NAMES.keys(),
          ]);
    const advice = owner
      ? `put a word of ${owner.name} in quotes: "${name}"`
      : near
        ? `did you mean "${near}"?`
        : 'add it to columns, parameters or state, or set it in an earlier step';
    return this.fault(place, `"${name}" is unknown; ${advice}`);
  }

  private call(call: Call): Type {
    const { name, place } = call;
    const table = this.product.tables.get(name);
    if (table) return this.lookUp(call, table);
    const meaning = FUNCTIONS.get(name);
    if (meaning) return this.builtIn(call, meaning);
    if (this.around.values.has(name) || this.product.columns.has(name) || NAMES.has(name)) {
      return this.fault(place, `${name} is a value, not a table; to multiply, write ${name} * (…)`);
    }
    const known = [...this.product.tables.keys(), ...FUNCTIONS.keys()];
    return this.fault(place, `"${name}" is neither a table nor a function${suggestion(name, known)}`);
  }

  private builtIn({ name, args, place }: Call, { takes, example, scope, argument }: FunctionMeaning): Type {
    if (args.length < takes[0] || args.length > takes[1]) {
      return this.fault(place, `${name} is given ${counted(args.length, 'argument')}; write ${example}`);
    }
    if (!this.inScope(name, scope, place)) return 'faulty';
    if (argument === 'fund') {
      if (args[0].kind === 'word') return 'number';
      return this.fault(args[0].place, `name a fund or an index in quotes, as in ${example}`);
    }
    if (name === 'if') {
      this.condition(args[0]);
      const types = [this.value(args[1]), this.value(args[2])];
      return types.includes('faulty') ? 'faulty' : types.includes('number') ? 'number' : 'condition';
    }
    const checker = argument
      ? new FormulaChecker(this.product, this.faults, { ...this.around, scope: 'fixed' })
      : this;
    for (const part of args) checker.value(part);
    return 'number';
  }

  private lookUp({ name, args, place }: Call, { axes, interpolates }: Table): Type {
    if (args.length !== axes.length) {
      return this.fault(
        place,
        `the table ${name} has ${counted(axes.length, 'key')}, but is given ${args.length}`,
      );
    }
    args.forEach((key, i) => {
      const words = key.kind === 'word' ? [key.word] : wordsOf(this.product, key);
      if (!words) {
        if (this.value(key) === 'faulty' || axes[i].type === 'number') return;
        const example = `"${axes[i].keys[0]}"`;
        this.fault(
          key.place,
          `this key of ${name} is a word, such as ${example}; give a column that has oneOf, or key each band by its first number`,
        );
        return;
      }
      const missing = words.find((word) => positionOfWord(axes[i], word) < 0);
      if (missing !== undefined) this.fault(key.place, `the table ${name} has no value for "${missing}"`);
      else if (interpolates && i === axes.length - 1) this.fault(key.place, 'words cannot be interpolated');
    });
    return 'number';
  }

  private operation(operation: Operation): Type {
    const { operator, args } = operation;
    if (operator === 'and' || operator === 'or' || operator === 'not') {
      for (const part of args) this.condition(part);
      return 'condition';
    }
    if (operator === 'in' || isComparison(operator)) {
      this.comparison(operation);
      return 'condition';
    }
    for (const part of args) this.value(part);
    return 'number';
  }

  private comparison({ operator, args, place }: Operation): void {
    const types = args.map((part) => this.typeOf(part));
    if (types.includes('faulty')) return;
    if (types.includes('months')) {
      const isListed = operator === 'in' && args.length === 2 && shown(args[0]) === 'month';
      if (!isListed) this.value(args[types.indexOf('months')]);
      return;
    }
    if (!types.includes('word')) return;
    const [subject, ...others] = args[0].kind === 'word' ? args.toReversed() : args;
    const words = wordsOf(this.product, subject);
    if (types.some((type) => type !== 'word')) {
      const word = args[types.indexOf('word')];
      const choices = wordsOf(this.product, word);
      const advice = choices
        ? `write one of its words in quotes, as in ${shown(word)} == "${choices[0]}"`
        : 'a column holds words only if it lists them in oneOf';
      this.fault(place, `${shown(word)} is a word, and is compared with a number; ${advice}`);
    } else if (!['==', '!=', 'in'].includes(operator)) {
      this.fault(place, 'words have no order; compare them with ==, != or in');
    } else if (!words || others.some(({ kind }) => kind !== 'word')) {
      this.fault(place, 'compare a column of words with a word in quotes, as in rule == "ratchet"');
    } else {
      for (const other of others) {
        if (other.kind !== 'word' || words.includes(other.word)) continue;
        this.fault(other.place, `${shown(subject)} is never "${other.word}"${suggestion(other.word, words)}`);
      }
    }
  }
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
