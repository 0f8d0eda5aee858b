import type {
  Absorption,
  DeferredTax,
  Measures,
  MinimumRequirement,
  OperationalRisk,
  OwnFunds,
  Parameter,
  Regime,
  RunOffYear,
  ShockMeasure,
  SingleName,
  Treaty,
  TreeLine,
} from '#capital';
import type { StressFigures } from '../shocks/figures.js';

/** The balance sheet around one prescribed shock. A life shock covers only the policies that count for it. */
export interface ShockResult {
  key: string;
  label: string;
  policies: number;
  /** Unit assets and, under a market shock, hedges. */
  assets: { before: number; after: number };
  /** Net of reinsurance. */
  liabilities: { before: number; after: number };
  /** Of own funds; negative for a gain. */
  loss: number;
  /** Only with reinsurance: what reinsurers bear, which `loss` is net of. */
  recoverable?: number;
  /** Exact where every policy counts, and otherwise an upper bound. */
  standardError: number;
}

/** Each part, the negative `diversification`, and the `total`. */
export type ModuleResult = Record<string, number>;

export interface TreatyFigures {
  name: string;
  reinsurer: string;
  type: Treaty['type'];
  /** What the reinsurer pays less what it receives. */
  ceded: number;
  expectedDefault: number;
  recoverable: number;
}

/** One entry of a run's products. */
export type ProductFigures = { name: string } & Record<
  | 'policyCount'
  | 'surrenderableCount'
  | 'bestEstimate'
  | 'surrenderValue'
  | 'capitalAtRisk'
  | 'profitInFuturePremiums',
  number
>;

/** What passes between the insurer and others, units included. */
export type GrossYear = Record<'benefits' | 'expenses' | 'premiums' | 'recoverable', number>;

/** All that an entity needs of a book. */
export interface BookMeasures extends Measures {
  readonly riskMarginError: number;
  /** Its losses, in its own currency, as that moves against the one that the insurer reports in. */
  readonly translations: readonly ShockMeasure[];
  /** By year, undiscounted. Only from a run with a statement of cash flows. */
  readonly cashFlows?: readonly GrossYear[];
  readonly hasHedges: boolean;
  readonly treaties: readonly TreatyFigures[];
  readonly products: readonly ProductFigures[];
  readonly adjustments: readonly { readonly amount: number; readonly reason: string }[];
}

/** A result of engine 2 has none of these. */
interface FilingFigures {
  riskMarginStandardError: number;
  operationalRisk: OperationalRisk;
  /** The single names of counterparty default, by falling loss. */
  counterparties: SingleName[];
  /** Only with treaties. */
  reinsurance?: Record<'gross' | 'recoverable' | 'net' | 'scrWithout', number>;
  /** Only with `entity.tax`. */
  deferredTax?: DeferredTax & NonNullable<Absorption['sources']>;
  /** Only with one: how much it lowers the best estimate. */
  volatilityAdjustment?: { bestEstimateWithout: number; benefit: number };
  profitInFuturePremiums: number;
  measures: BookMeasures;
}

export interface Capital extends Partial<FilingFigures> {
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
