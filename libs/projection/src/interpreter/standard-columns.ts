/** Further columns of an explained month under the product `standard`. */
export interface StandardColumns {
  deathBase: number;
  livingBase: number;
  withdrawalBalance: number;
  deaths: number;
  lapses: number;
  /** All that is withdrawn, whether the account or the guarantee pays it. */
  withdrawal: number;
  deathClaims: number;
  accumulationClaims: number;
  withdrawalClaims: number;
  surrenderClaims: number;
  maturityClaims: number;
}

export const standardColumns = (
  { values, flows, leavers }: Record<'values' | 'flows' | 'leavers', Record<string, number>>,
  claimsOf: (flow: string) => number,
): StandardColumns => ({
  deathBase: values.death_base,
  livingBase: values.living_base,
  withdrawalBalance: values.withdrawal_balance,
  deaths: leavers.deaths,
  lapses: leavers.surrenders,
  withdrawal: flows.withdrawals,
  deathClaims: claimsOf('deaths'),
  accumulationClaims: claimsOf('top_ups'),
  withdrawalClaims: claimsOf('withdrawals'),
  surrenderClaims: claimsOf('surrenders'),
  maturityClaims: claimsOf('maturities'),
});
