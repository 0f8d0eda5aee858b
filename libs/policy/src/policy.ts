export const SEXES = ['M', 'F'] as const;
export const LIVING_RULES = ['level', 'rollup', 'ratchet', 'reset', 'rollup-ratchet'] as const;
export const DEATH_RULES = [...LIVING_RULES, 'living'] as const;
export const LIVING_TYPES = [
  'none',
  'maturity',
  'accumulation',
  'income',
  'withdrawal',
  'lifetime-withdrawal',
] as const;

export type Sex = (typeof SEXES)[number];
export type LivingRule = (typeof LIVING_RULES)[number];
export type DeathRule = (typeof DEATH_RULES)[number];
export type LivingType = (typeof LIVING_TYPES)[number];

/** Money in one fund. */
export interface Holding {
  /** A fund or an index of the market; null is the market's first index. */
  readonly fund: string | null;
  readonly value: number;
  /** The fund's yearly fee where the in-force file states it. It replaces the market's. */
  readonly fee?: number;
  /** The fund's share of a premium, where the in-force file states it. A policy's shares sum to 1. */
  readonly allocation?: number;
}

/** A cell of a product's own column: a number, a word or a list of months. */
export type Term = number | string | readonly number[];

/** What a policy has been through since its valuation date. */
export interface History {
  readonly months: number;
  /** Those of them that came before the run's own valuation date, from which its lists of months count. */
  readonly earlier?: number;
  /** Its product's states, which take the place of their opening formulas, and 1 or 0 for each election. */
  readonly state: Readonly<Record<string, number>>;
  /** The growth of each fund or index whose level its product reads. */
  readonly levels: Readonly<Record<string, number>>;
}

/** One in-force row at the valuation date. Amounts are per policy, and rates are yearly decimals. */
export interface Policy {
  readonly id: string;
  /** Its row in the in-force file, for messages. */
  readonly row?: number;
  readonly sex: Sex;
  /** Exact age in months, so that rounding never moves a birthday. It need not be whole. */
  readonly ageMonths: number;
  readonly termMonths: number;
  readonly durationMonths: number;
  readonly count: number;
  /** The share of `count` that a mass lapse has left in force. Those who left still bear their overheads. */
  readonly remaining?: number;
  /** Never empty. Funds with no money are left out, unless the whole account is empty. */
  readonly holdings: readonly Holding[];
  readonly baseFee: number;
  readonly riderFee: number;
  readonly deathBase: number;
  readonly deathRule: DeathRule;
  readonly deathRollup: number;
  readonly livingType: LivingType;
  readonly livingBase: number;
  readonly livingRule: LivingRule;
  readonly livingRollup: number;
  readonly stepYears: number;
  /** Infinity where there is no cap. */
  readonly rollupCap: number;
  /** GMAB rollover dates, in rising months from the valuation date. */
  readonly accumulationMonths: readonly number[];
  readonly withdrawalRate: number;
  readonly withdrawalBalance: number;
  readonly annuityRate: number;
  readonly surrenderFloor: number;
  /** Its product's place among a run's; the first unless given. */
  readonly product?: number;
  /** The columns of its product, by name. Without them it has those of `standard`, which are the fields above. */
  readonly terms?: Readonly<Record<string, Term>>;
  /** Only where it has been rolled forward. Its age, term, duration and holdings are then those of the later date. */
  readonly history?: History;
  /** The file's other columns, by header. */
  readonly labels: Readonly<Record<string, string>>;
}

/** What an empty optional cell stands for. */
export const POLICY_DEFAULTS = {
  durationMonths: 0,
  count: 1,
  baseFee: 0,
  riderFee: 0,
  deathBase: 0,
  deathRule: 'level',
  deathRollup: 0,
  livingType: 'none',
  livingBase: 0,
  livingRule: 'level',
  livingRollup: 0,
  stepYears: 1,
  rollupCap: Infinity,
  accumulationMonths: [],
  withdrawalRate: 0,
  withdrawalBalance: 0,
  annuityRate: 0,
  surrenderFloor: 0,
  labels: {},
} as const satisfies Partial<Policy>;

/** The longest projection: 120 years. */
export const MAX_TERM_MONTHS = 1440;

/** The account of one policy, before `count`. */
export const accountValue = (policy: Policy): number =>
  policy.holdings.reduce((sum, { value }) => sum + value, 0);

/** An age such as 52.0833 is a whole number of months that was rounded when it was written. */
export function ageInMonths(years: number): number {
  const months = years * 12;
  return Math.abs(months - Math.round(months)) < 1e-3 ? Math.round(months) : months;
}

/** A ratchet or a reset lifts a death base of zero to the account. */
export const hasGuarantee = ({ livingType, deathBase, deathRule, surrenderFloor }: Policy): boolean =>
  livingType !== 'none' ||
  deathBase > 0 ||
  surrenderFloor > 0 ||
  (deathRule !== 'level' && deathRule !== 'rollup');

/** The field that holds each column of the product `standard`. */
const STANDARD_FIELDS = new Map(
  Object.entries({
    base_fee: 'baseFee',
    rider_fee: 'riderFee',
    death_base: 'deathBase',
    death_rule: 'deathRule',
    death_rollup: 'deathRollup',
    living_type: 'livingType',
    living_base: 'livingBase',
    living_rule: 'livingRule',
    living_rollup: 'livingRollup',
    step_years: 'stepYears',
    rollup_cap: 'rollupCap',
    accumulation_months: 'accumulationMonths',
    withdrawal_rate: 'withdrawalRate',
    withdrawal_balance: 'withdrawalBalance',
    annuity_rate: 'annuityRate',
    surrender_floor: 'surrenderFloor',
  } as const),
);

export const STANDARD_COLUMNS: readonly string[] = [...STANDARD_FIELDS.keys()];

/** A policy's cell in a column of its product, if it has one. */
export function termOf(policy: Omit<Policy, 'id' | 'labels'>, column: string): Term | undefined {
  if (policy.terms) return Object.hasOwn(policy.terms, column) ? policy.terms[column] : undefined;
  const field = STANDARD_FIELDS.get(column);
  return field && policy[field];
}
