import type { MinimumRequirement, OwnFunds, Parameter, Regime, RunOffYear, TreeLine } from '#capital';
import type { StressFigures } from '../shocks/figures.js';

/** The balance sheet around one prescribed shock. A life shock covers only the policies that count for it. */
export interface ShockResult {
  key: string;
  label: string;
  policies: number;
  /** Unit assets and, under a market shock, hedges. */
  assets: { before: number; after: number };
  liabilities: { before: number; after: number };
  /** Of own funds; negative for a gain. */
  loss: number;
  /** Exact where every policy counts, and otherwise an upper bound. */
  standardError: number;
}

/** Each part, the negative `diversification`, and the `total`. */
export type ModuleResult = Record<string, number>;

export interface Capital {
  regime: Pick<Regime, 'name' | 'title' | 'family' | 'version'>;
  entity: string | null;
  currency: string;
  market: ModuleResult;
  life: ModuleResult;
  default: number;
  health: number;
  nonLife: number;
  intangibles: number;
  diversification: number;
  bscr: number;
  operational: number;
  /** The loss absorbed by technical provisions and deferred taxes: not above zero. */
  adjustment: number;
  addOn: number;
  scr: number;
  /** An upper bound. */
  scrStandardError: number;
  mcr: number;
  riskMargin: number;
  technicalProvisions: number;
  bestEstimateWithoutGuarantees: number;
  ownFunds: OwnFunds;
  minimum: MinimumRequirement;
  /** Only with hedges. `effectiveness` is 1 − scr / scrWithout. */
  hedging?: Record<'scrWithout' | 'marketWithout', number> &
    Record<'effectiveness' | 'marketEffectiveness', number | null>;
  tree: TreeLine[];
  shocks: ShockResult[];
  runOff: RunOffYear[];
  /** Every parameter that was used and is unconfirmed, supplied or overridden. */
  parameters: (Parameter & { key: string })[];
  assumed: string[];
}

export type CapitalFigures = StressFigures & { capital: Capital };
