import type { FaultList } from '#errors';
import { FormulaChecker, type ValueType } from './check-formula.js';
import type { ParsedProduct } from './product.js';
import { faultAt, type Place, type Statement, statementsOf } from './syntax.js';
import { FUNCTIONS, NAMES } from './vocabulary.js';

type Values = Map<string, ValueType>;

/** What a name already stands for, such that no step can give it to something else. */
function takenBy(
  { columns, parameters, tables, elections }: ParsedProduct,
  name: string,
): string | undefined {
  if (name === 'account')
    return 'the account, which only receive, charge, credit, withdraw and grow can change';
  if (NAMES.has(name) || FUNCTIONS.has(name)) return 'built in; choose another name';
  if (tables.has(name)) return 'a table; choose another name';
  if (elections.has(name)) return 'an election, which only its rate can change';
  const kind = columns.has(name) ? 'column' : parameters.has(name) ? 'parameter' : undefined;
  return kind && `a ${kind}; choose another name or, to change it month by month, add it to state`;
}

class MonthChecker {
  /** The first step that gives each name a value. */
  private readonly firstSet = new Map<string, Extract<Statement, { name: string }>>();
  private readonly passed = new Set<string>();

  constructor(
    private readonly product: ParsedProduct,
    private readonly faults: FaultList,
  ) {
    for (const step of statementsOf(product.month)) {
      if ('name' in step && !this.firstSet.has(step.name)) this.firstSet.set(step.name, step);
    }
  }

  block(steps: readonly Statement[], values: Values): Values {
    const checker = new FormulaChecker(this.product, this.faults, {
      scope: 'month',
      values,
      whyUnset: (name) => this.whyUnset(name),
    });
    for (const step of steps) {
      if (step.kind === 'set') {
        this.set(step, checker.value(step.value), values);
      } else if (step.kind === 'flow') {
        if (step.rate) checker.value(step.rate);
        checker.value(step.amount);
        this.set(step, 'number', values);
      } else if (step.kind === 'rebalance') {
        checker.value(step.value);
      } else if (step.kind === 'if') {
        checker.condition(step.condition);
        const [one, other] = [step.whenTrue, step.whenFalse].map((block) =>
          this.block(block, new Map(values)),
        );
        for (const [name, type] of one) {
          const second = other.get(name);
          if (second) values.set(name, type === second ? type : 'number');
        }
      }
    }
    return values;
  }

  private fault(place: Place, cause: string): void {
    this.faults.add(faultAt(place, cause));
  }

  private whyUnset(name: string): string | undefined {
    const line = this.firstSet.get(name)?.place.line;
    if (line === undefined || NAMES.has(name)) return undefined;
    return this.passed.has(name)
      ? `${name} is set on line ${line} only under a condition; give it a value before that if`
      : `${name} is read before it is set on line ${line}; move this step down or, for last month's value, add ${name} to state`;
  }

  private set(step: Extract<Statement, { name: string }>, type: ValueType, values: Values): void {
    const { name, place } = step;
    const isState = this.product.state.has(name);
    const first = this.firstSet.get(name) ?? step;
    const role = (each: typeof step): string => (each.kind === 'flow' ? each.verb : 'value');
    const taken = isState ? undefined : takenBy(this.product, name);
    if (isState && step.kind === 'flow') this.fault(place, `${name} is a state; give the flow another name`);
    else if (taken) this.fault(place, `${name} is ${taken}`);
    else if (!isState && role(first) !== role(step)) {
      this.fault(
        place,
        `${name} already names the ${role(first)} on line ${first.place.line}; choose another name`,
      );
    }
    if (!taken) values.set(name, isState ? 'number' : type);
    this.passed.add(name);
  }
}

function checkGrowth({ month }: ParsedProduct, faults: FaultList): void {
  const grows = statementsOf(month).filter(({ kind }) => kind === 'grow');
  if (grows.length === 0)
    faults.add(faultAt(month[0].place, 'the month has no grow; add it where the funds earn their return'));
  grows.forEach((step, i) => {
    if (!month.includes(step)) faults.add(faultAt(step.place, 'grow must stand outside any if'));
    else if (i > 0) faults.add(faultAt(step.place, `the month already grows on line ${grows[0].place.line}`));
  });
}

/** The cohorts' weights are known before any scenario is drawn, which is what makes them exact. */
function checkElections(product: ParsedProduct, faults: FaultList): void {
  const checker = new FormulaChecker(product, faults, {
    scope: 'opening',
    values: new Map(),
    whyUnset: (name) =>
      name === 'account' ||
      (!product.columns.has(name) && product.state.has(name)) ||
      product.elections.has(name)
        ? `an election cannot depend on ${name}; use age, policy_year, columns, parameters and tables`
        : undefined,
  });
  for (const { rate, already } of product.elections.values()) {
    checker.value(rate);
    if (already) checker.condition(already);
  }
}

/** Checks every formula of a product in the surroundings in which it is worked out. */
export function checkFormulas(product: ParsedProduct, faults: FaultList): void {
  const { state, surrenderValue, surrenderExpense, surrenderable, month } = product;
  const values: Values = new Map();
  checkElections(product, faults);
  for (const name of product.elections.keys()) values.set(name, 'condition');
  const opening = new FormulaChecker(product, faults, {
    scope: 'opening',
    values,
    whyUnset: (name) =>
      state.has(name)
        ? `${name} has no value yet; an opening value can read only the states above it`
        : undefined,
  });
  for (const formula of product.checks.values()) opening.condition(formula);
  for (const [name, formula] of state) {
    opening.value(formula);
    values.set(name, 'number');
  }

  const ofTheMonth = new Set(statementsOf(month).flatMap((step) => ('name' in step ? [step.name] : [])));
  const surrender = new FormulaChecker(product, faults, {
    scope: 'month',
    values,
    whyUnset: (name) =>
      name === 'surrender_value'
        ? 'surrender_value can be read only in the month'
        : ofTheMonth.has(name) && !NAMES.has(name)
          ? `${name} is set within the month, but a mass lapse comes before any step; add it to state`
          : undefined,
  });
  if (surrenderValue) surrender.value(surrenderValue);
  if (surrenderExpense) surrender.value(surrenderExpense);
  if (surrenderable) surrender.condition(surrenderable);

  new MonthChecker(product, faults).block(month, new Map(values));
  checkGrowth(product, faults);
}
