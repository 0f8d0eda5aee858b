// What happened to policies between two valuation dates, as the insurer's own records give it.

export const EXIT_TYPES = ['death', 'surrender', 'maturity'] as const;
export const MONEY_TYPES = ['premium', 'withdrawal', 'switch'] as const;
/** The steps of a product make the regular premiums and withdrawals, so those two types change nothing. */
export const MOVEMENT_TYPES = [
  ...MONEY_TYPES,
  ...EXIT_TYPES,
  'regular-premium',
  'regular-withdrawal',
] as const;

export interface Movement {
  readonly id: string;
  /** Its row in the file, for messages. */
  readonly row: number;
  readonly type: (typeof MOVEMENT_TYPES)[number];
  readonly date?: string;
  /** Of money: for each policy of the row. */
  readonly amount?: number;
  /** Of an exit: how many of the row's policies left. */
  readonly count?: number;
  readonly fund?: string;
  readonly toFund?: string;
}

/** In the order of their ids. */
export interface MovementsFile {
  readonly movements: readonly Movement[];
}
