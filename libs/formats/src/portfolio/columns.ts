export const POLICY_COLUMNS = [
  'policy_id',
  'sex',
  'age',
  'birth_date',
  'term_months',
  'maturity_date',
  'duration_months',
  'issue_date',
  'count',
  'account_value',
  'base_fee',
  'rider_fee',
  'death_base',
  'death_rule',
  'death_rollup',
  'living_type',
  'living_base',
  'living_rule',
  'living_rollup',
  'step_years',
  'rollup_cap',
  'accumulation_months',
  'withdrawal_rate',
  'withdrawal_balance',
  'annuity_rate',
  'surrender_floor',
] as const;

export type PolicyColumn = (typeof POLICY_COLUMNS)[number];

/** Other ways to say the same, for extracts and model points that were not made for Highwater. */
export const ALTERNATIVE_COLUMNS = [
  'issue_age',
  'term_years',
  'policy_term_years',
  'account_fund',
  'guarantee_type',
  'guarantee_base',
] as const;

export type AlternativeColumn = (typeof ALTERNATIVE_COLUMNS)[number];
