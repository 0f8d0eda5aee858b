import type { CapitalFigures, Capital } from '../capital/figures.js';

type Modules = Pick<
  Capital,
  | 'market'
  | 'life'
  | 'default'
  | 'health'
  | 'nonLife'
  | 'intangibles'
  | 'diversification'
  | 'bscr'
  | 'operational'
  | 'adjustment'
  | 'addOn'
  | 'scr'
  | 'scrStandardError'
  | 'mcr'
>;

/** What a year end keeps of its capital run. */
export type Solvency = ReturnType<typeof solvencyOf>;

export function solvencyOf({ capital, totals, standardErrors, scenarios }: CapitalFigures) {
  const { market, life, health, nonLife, intangibles, diversification, bscr, operational, adjustment } =
    capital;
  const { addOn, scr, scrStandardError, mcr, ownFunds, riskMargin } = capital;
  const modules: Modules = {
    ...{ market, life, default: capital.default, health, nonLife, intangibles, diversification, bscr },
    ...{ operational, adjustment, addOn, scr, scrStandardError, mcr },
  };
  return {
    regime: capital.regime.name,
    policies: totals.policies,
    policyCount: totals.policyCount,
    scenarios,
    /** The first four less the next five are own funds. */
    balanceSheet: {
      unitAssets: totals.accountValue,
      positions: ownFunds.hedges,
      recoverables: ownFunds.recoverables,
      otherNetAssets: ownFunds.otherNetAssets,
      bestEstimate: totals.bestEstimate,
      adjustments: ownFunds.adjustments,
      riskMargin,
      deferredTax: ownFunds.deferredTax,
      foreseeableDividends: ownFunds.foreseeableDividends,
      ownFunds: ownFunds.total,
    },
    standardErrors: {
      bestEstimate: standardErrors.bestEstimate,
      riskMargin: capital.riskMarginStandardError ?? 0,
    },
    capital: modules,
    eligibleForScr: ownFunds.eligibleForScr.total,
    eligibleForMcr: ownFunds.eligibleForMcr.total,
    scrRatio: ownFunds.scrRatio,
    mcrRatio: ownFunds.mcrRatio,
  };
}

export const PROFIT_PARTS = [
  'fees',
  'claims',
  'expenses',
  'reinsurance',
  'hedgeGains',
  'investmentReturn',
  'debtInterest',
  'changeInUnitFunds',
  'changeInBestEstimate',
  'changeInRiskMargin',
  'changeInRecoverables',
  'currentTax',
  'deferredTax',
] as const;

/** Each part is positive where it adds to profit. */
export type Profit = Record<(typeof PROFIT_PARTS)[number] | 'total', number>;

/** What moved the unit funds, each with its sign. `claims` are what the insurer added to the benefits. */
export type UnitFunds = Record<'premiums' | 'fundReturn' | 'claims' | 'fees' | 'benefits', number>;

/** `unexplained` is closing − (opening + profit + capitalRaised − dividends). */
export type Reconciliation = Record<
  'opening' | 'profit' | 'capitalRaised' | 'dividends' | 'closing' | 'unexplained',
  number
> & { passed: boolean };

export interface ProjectedYear extends Solvency {
  year: number;
  date: string;
  /** Year 0 has none of these three. */
  profit?: Profit;
  unitFunds?: UnitFunds;
  reconciliation?: Reconciliation;
}

export interface ProjectedPath {
  name: string;
  /** From year 0. */
  years: ProjectedYear[];
  /** The first year end at which cover is below the plan's level, the SCR and the MCR. */
  firstYearBelow: Record<'level' | 'scr' | 'mcr', number | null>;
  lowestCover: { year: number; scrRatio: number } | null;
}

export type ProjectionFigures = {
  entity: string | null;
  currency: string;
  regime: string;
  coverLevel: number;
  paths: ProjectedPath[];
  reconciled: boolean;
  assumed: string[];
};
