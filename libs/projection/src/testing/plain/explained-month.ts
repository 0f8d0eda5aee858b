/**
 * One month of one policy in one scenario. Decrements and cash flows are for all the policies that the row stands
 * for, and are not discounted. The state is that of the month's end, with amounts per policy.
 */
export class ExplainedMonth {
  month = 0;
  /** Years. */
  age = 0;
  deflator = 0;
  /** In the last month, those that reach maturity. */
  inForce = 0;
  accountValue = 0;
  deathBase = 0;
  livingBase = 0;
  withdrawalBalance = 0;
  deaths = 0;
  lapses = 0;
  /** All that is withdrawn, whether the account or the guarantee pays it. */
  withdrawal = 0;
  baseFees = 0;
  riderFees = 0;
  expenses = 0;
  deathClaims = 0;
  accumulationClaims = 0;
  withdrawalClaims = 0;
  surrenderClaims = 0;
  maturityClaims = 0;
}

export const claimsOf = (month: ExplainedMonth): number =>
  month.deathClaims +
  month.accumulationClaims +
  month.withdrawalClaims +
  month.surrenderClaims +
  month.maturityClaims;
