// Runs the worked cases in a product's own file.
import { InputError, messageOf, NumericalError, suggestion } from '#errors';
import { createMarket, flatCurve, type ScenarioSet } from '#market';
import { log1p, pow } from '#numerics';
import {
  ageInMonths,
  CASH_FLOWS,
  createAssumptions,
  MAX_TERM_MONTHS,
  type Policy,
  POLICY_DEFAULTS,
  SEXES,
} from '#policy';
import type { Place, Product, ProductTest } from '#product';
import type { ProjectionBasis } from '../tile.js';
import { explainPolicy, type Explanation } from './explain.js';

export interface TestOutcome {
  readonly about: string;
  readonly place: Place;
  /** Empty if it passed. */
  readonly failures: string[];
}

/** A policy, and the world that it lives in. */
type Case = Omit<ProductTest, 'about' | 'expect' | 'within'>;

const COMMON = { sex: 'M', age: 40, term_months: 12, duration_months: 0, count: 1, account_value: 0 };

function requireKnown(given: object, known: readonly string[], what: string): void {
  const stranger = Object.keys(given).find((name) => !known.includes(name));
  if (stranger !== undefined)
    throw new InputError(`"${stranger}" is not ${what}${suggestion(stranger, known)}`);
}

function policyOf(product: Product, test: Case): Policy {
  requireKnown(test.policy, [...Object.keys(COMMON), ...product.columns.keys()], 'a column');
  const row = { ...COMMON, ...test.policy };
  const number = (name: Exclude<keyof typeof COMMON, 'sex'>, least: number, most = Infinity): number => {
    const value: unknown = row[name];
    const isWhole = !name.endsWith('_months') || Number.isInteger(value);
    if (typeof value === 'number' && isWhole && value >= least && value <= most) return value;
    throw new InputError(`${name} cannot be ${String(value)}`);
  };
  const sex = SEXES.find((each) => each === row.sex);
  if (!sex) throw new InputError(`sex is M or F, not ${row.sex}`);
  return {
    ...POLICY_DEFAULTS,
    id: 'test',
    sex,
    ageMonths: ageInMonths(number('age', 0, 130)),
    termMonths: number('term_months', 1, MAX_TERM_MONTHS),
    durationMonths: number('duration_months', 0, MAX_TERM_MONTHS),
    count: number('count', 0),
    holdings: [{ fund: null, value: number('account_value', 0) }],
    terms: Object.fromEntries(
      Object.entries(test.policy).map(([name, term]) => [
        name,
        typeof term === 'boolean' ? String(term) : term,
      ]),
    ),
  };
}

function basisOf(product: Product, test: Case): ProjectionBasis {
  requireKnown(test.parameters, [...product.parameters.keys()], 'a parameter');
  const table = { name: 'the test', firstAge: 0, rates: Array<number>(260).fill(test.mortality) };
  const assumptions = createAssumptions({
    mortality: test.mortality > 0 ? { M: table, F: table } : 'none',
    lapse: { rate: test.lapse },
    expenses: { perPolicy: test.expense, inflation: 0 },
  });
  const market = createMarket({ curve: flatCurve(log1p(test.interest)), indices: ['fund'] });
  return {
    // Every fund and index that the product names is the test's one.
    market: { curve: market.curve, fund: () => market.fund(null) },
    assumptionsFor: () => assumptions,
    contractFor: () => ({
      product,
      parameters: test.parameters,
      valuationDate: `${test.calendar_year}-01-01`,
    }),
  };
}

function scenarioOf({ interest, returns = interest }: Case, months: number): ScenarioSet {
  const byYear = [returns].flat();
  const levels = new Float64Array(months + 1).fill(1);
  for (let month = 1; month <= months; month++) {
    const yearly = byYear[Math.min(Math.floor((month - 1) / 12), byYear.length - 1)];
    levels[month] = levels[month - 1] * pow(1 + yearly, 1 / 12);
  }
  return {
    count: 1,
    months,
    levels: [levels],
    deflators: levels.map((_, month) => pow(1 + interest, -month / 12)),
  };
}

export function explainCase(product: Product, test: Case): Explanation {
  const policy = policyOf(product, test);
  return explainPolicy(policy, basisOf(product, test), scenarioOf(test, policy.termMonths), 0);
}

function failuresOf(product: Product, test: ProductTest): string[] {
  const { totals, flows } = explainCase(product, test);
  const figures: Record<string, number> = { ...totals, ...flows };
  requireKnown(test.expect, [...Object.keys(flows), ...CASH_FLOWS], 'a flow or a total');
  return Object.entries(test.expect)
    .filter(([name, expected]) => !(Math.abs(figures[name] - expected) <= test.within))
    .map(([name, expected]) => `${name} is ${Number(figures[name].toPrecision(12))}, not ${expected}`);
}

export const testProduct = (product: Product): TestOutcome[] =>
  product.tests.map((test) => {
    const { about, place } = test;
    try {
      return { about, place, failures: failuresOf(product, test) };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
      return { about, place, failures: [messageOf(error)] };
    }
  });
