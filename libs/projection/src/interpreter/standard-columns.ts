/** Columns that every explained month has, under the names of `standard`. Each is 0 where a product lacks that name. */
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
  { values, flows, leavers }: Record<'values' | 'flows' | 'leavers', Partial<Record<string, number>>>,
  claimsOf: (flow: string, column: keyof StandardColumns) => number,
): StandardColumns => ({
  deathBase: values.death_base ?? 0,
  livingBase: values.living_base ?? 0,
  withdrawalBalance: values.withdrawal_balance ?? 0,
  deaths: leavers.deaths ?? 0,
  lapses: leavers.surrenders ?? 0,
  withdrawal: flows.withdrawals ?? 0,
  deathClaims: claimsOf('deaths', 'deathClaims'),
  accumulationClaims: claimsOf('top_ups', 'accumulationClaims'),
  withdrawalClaims: claimsOf('withdrawals', 'withdrawalClaims'),
  surrenderClaims: claimsOf('surrenders', 'surrenderClaims'),
  maturityClaims: claimsOf('maturities', 'maturityClaims'),
});
