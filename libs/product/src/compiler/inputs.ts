// What a product's graph reads from outside itself.

/** The same in every month and scenario. */
export type PolicyInput =
  /** A word is its position in `oneOf`, and a list its length. */
  | { readonly kind: 'column' | 'parameter'; readonly name: string }
  /** Of a policy that has been rolled forward: a state's value, and a fund's growth, so far. */
  | { readonly kind: 'stateSoFar' | 'levelSoFar'; readonly name: string }
  /** A holding's amount, its share of a premium, and what a month's fund fee leaves of 1. A spare one is empty. */
  | { readonly kind: 'holdingValue' | 'holdingShare' | 'retention'; readonly holding: number }
  | {
      readonly kind: 'account' | 'count' | 'holdings' | 'sex' | 'ageMonths' | 'termMonths' | 'durationMonths';
    }
  /** The month after which a cohort makes an election, and the cohort's share of the policy. No shape depends on them. */
  | { readonly kind: 'electionMonth'; readonly name: string }
  | { readonly kind: 'cohortWeight' }
  /** Whether it has been rolled forward, and by how many months. */
  | { readonly kind: 'rolled' | 'monthsSoFar' }
  /** The share that a mass lapse has left; 12 × year + month (from 0) of month 1; and 1 if it bears overheads. */
  | { readonly kind: 'remaining' | 'firstCalendarMonth' | 'hasOverheads' }
  /** The last month whose premiums count, and the last in which any flow does. Infinite with no contract boundary. */
  | { readonly kind: 'premiumsEnd' | 'flowsEnd' }
  | { readonly kind: 'dynamicLapses' | 'lapseSlope' | 'lapseTrigger' | 'leastMultiplier' | 'mostMultiplier' };

/** The same in every scenario. */
export type MonthInputOf<Node> =
  | {
      readonly kind:
        | 'month'
        | 'mortality'
        | 'catastrophe'
        | 'secondMortality'
        | 'lapse'
        | 'expense'
        | 'priceIndex'
        | 'overheads';
    }
  /**
   * A shocked curve multiplies every fund's growth up to the month by `shift`, the month's own growth by `shiftStep`,
   * and the deflator by `unshift`, which is 1 / `shift`. All are 1 on the base's curve.
   */
  | { readonly kind: 'shift' | 'shiftStep' | 'unshift' }
  /** 1 in the months that a column lists, and otherwise 0. */
  | { readonly kind: 'listed'; readonly name: string }
  | { readonly kind: 'lifeAnnuity'; readonly argument: Node };

export type ScenarioInputOf<Node> =
  /** What the opening holdings have become, after their fund fees, had nothing been paid in or out. */
  | { readonly kind: 'unitValue' | 'deflator' | 'marketAnnuity' }
  /** The month's growth in a holding's fund, and the factor by which a shock moves it at once. */
  | { readonly kind: 'fundStep' | 'holdingShock'; readonly holding: number }
  | { readonly kind: 'level' | 'levelShock'; readonly name: string }
  /** The price of 1 paid `argument` months later. */
  | { readonly kind: 'bond'; readonly argument: Node };
