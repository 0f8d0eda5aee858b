// The names that every formula knows.
import { VERBS } from './syntax.js';

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...VERBS,
  ...['grow', 'rebalance', 'if', 'else', 'and', 'or', 'not', 'in', 'at', 'paying'],
]);

/** From the narrowest: known from the policy alone, known at the valuation date, and known only within a month. */
export const SCOPES = ['fixed', 'opening', 'month'] as const;
export type Scope = (typeof SCOPES)[number];

/** The parts of a run's assumptions that a formula can read. */
export type Assumption = 'mortality' | 'annuitants' | 'lapse' | 'dynamic lapse' | 'expenses';

export interface Meaning {
  /** The narrowest scope in which it can be read. */
  readonly scope: Scope;
  readonly isCondition?: boolean;
  readonly byScenario?: boolean;
  readonly assumption?: Assumption;
}

const names = {
  sex: { scope: 'fixed' },
  term_months: { scope: 'fixed' },
  duration_months: { scope: 'fixed' },
  account: { scope: 'opening', byScenario: true },
  age: { scope: 'opening' },
  policy_year: { scope: 'opening' },
  calendar_year: { scope: 'opening' },
  month: { scope: 'month' },
  beyond_boundary: { scope: 'month', isCondition: true },
  last_month: { scope: 'month', isCondition: true },
  anniversary: { scope: 'month', isCondition: true },
  mortality: { scope: 'month', assumption: 'mortality' },
  catastrophe: { scope: 'month' },
  second_mortality: { scope: 'month', assumption: 'mortality' },
  lapse: { scope: 'month', assumption: 'lapse' },
  expense: { scope: 'month', assumption: 'expenses' },
  price_index: { scope: 'month' },
  growth: { scope: 'month', byScenario: true },
  market_annuity: { scope: 'month', byScenario: true, assumption: 'annuitants' },
  surrender_value: { scope: 'month', byScenario: true },
} satisfies Record<string, Meaning>;

export type BuiltInName = keyof typeof names;
export const NAMES: ReadonlyMap<string, Meaning> = new Map(Object.entries(names));

export interface FunctionMeaning extends Meaning {
  readonly example: string;
  /** The least and the most arguments. */
  readonly takes: readonly [number, number];
  /** Its argument is a fund's name, or must be the same in every month. */
  readonly argument?: 'fund' | 'fixed';
  /** Whether a small move in an argument can make it jump. */
  readonly steps?: boolean;
}

const ofOne = (example: string, more?: Partial<FunctionMeaning>): FunctionMeaning => ({
  scope: 'fixed',
  takes: [1, 1],
  example,
  ...more,
});

const functions = {
  if: { scope: 'fixed', takes: [3, 3], example: 'if(condition, a, b)' },
  min: { scope: 'fixed', takes: [2, Infinity], example: 'min(a, b)' },
  max: { scope: 'fixed', takes: [2, Infinity], example: 'max(a, b)' },
  mod: { scope: 'fixed', takes: [2, 2], example: 'mod(month, 3)', steps: true },
  abs: ofOne('abs(x)'),
  exp: ofOne('exp(x)'),
  log: ofOne('log(x)'),
  sqrt: ofOne('sqrt(x)'),
  floor: ofOne('floor(x)', { steps: true }),
  dynamic_lapse: ofOne('dynamic_lapse(base)', {
    scope: 'month',
    byScenario: true,
    assumption: 'dynamic lapse',
  }),
  level: ofOne('level("equity")', { scope: 'month', byScenario: true, argument: 'fund' }),
  zero_rate: ofOne('zero_rate(10)', { scope: 'month', byScenario: true, argument: 'fixed' }),
  life_annuity: ofOne('life_annuity(0.03)', { scope: 'month', argument: 'fixed', assumption: 'annuitants' }),
} satisfies Record<string, FunctionMeaning>;

export type BuiltInFunction = keyof typeof functions;
export const FUNCTIONS: ReadonlyMap<string, FunctionMeaning> = new Map(Object.entries(functions));

/** The flow that a run's overheads join, under any product. */
export const OVERHEADS = 'overheads';

/** The in-force columns that every product shares, which none may declare. */
export const COMMON_COLUMNS: readonly string[] = [
  'policy_id',
  'sex',
  'age',
  'birth_date',
  'issue_age',
  'term_months',
  'term_years',
  'policy_term_years',
  'maturity_date',
  'duration_months',
  'issue_date',
  'count',
  'account_value',
  'account_fund',
];
