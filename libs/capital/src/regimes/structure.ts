// What a standard formula is made of, apart from its figures. Each choice names a method that is written once.
import type { Entity } from '../entity.js';
import type { Exposure } from '../shock.js';

type EquityType = NonNullable<Exposure['equityType']>;

export interface Structure {
  readonly equityTypes: readonly EquityType[];
  /** That of an index which is given none, unless `equityTypeRequired` refuses the run. */
  readonly usualEquityType: EquityType;
  readonly equityTypeRequired: boolean;
  /** Who publishes the symmetric adjustment. */
  readonly adjustmentPublisher: string;
  /** Whose adjustment each type of equity takes. Without it, one figure serves them all. */
  readonly adjustmentCategories?: Readonly<Partial<Record<string, string>>>;
  /** The charges that are not modelled, and that the user may enter. */
  readonly enteredModules: readonly (keyof NonNullable<Entity['modules']>)[];
  /** The worse move of `each` foreign currency, summed; or of all `together`, whose direction then picks the correlations. */
  readonly currencies: 'each' | 'together';
  /** Whether the volatilities of equity and of interest rates are shocked. */
  readonly volatilityShocks: boolean;
  /** A life shock counts only for the policies, or the product types, that it hurts. */
  readonly lifeSelection: 'by-policy' | 'by-product';
  /** The life shocks that count for every policy all the same. */
  readonly wholeBookShocks: readonly string[];
  /** The `worst` of a rise, a fall and mass lapse; or mass lapse `combined` with each product's worse change of level, which needs `by-product`. */
  readonly lapse: 'worst' | 'combined';
  /** A flat `addition` to a year's death rates, or a short `pandemic` that grows with them. */
  readonly catastrophe: 'addition' | 'pandemic';
  /** What the operational risk of linked business is charged on. */
  readonly linkedOperational: 'expenses' | 'assets';
  /** The highest credit quality step. */
  readonly creditSteps: number;
  /** Default is a `module` of its own; or it is added to spread risk `within-market`, with cash as a third type. */
  readonly defaultRisk: 'module' | 'within-market';
  /** Whether a shock to nominal rates leaves real ones alone, and so moves the inflation of expenses. */
  readonly inflationFollowsRates: boolean;
  /** The volatility adjustment, if any: a share of the `spread`, or that times the insurer's `sensitivity` to it. */
  readonly volatilityAdjustment?: 'spread' | 'sensitivity';
  /** What its reports add: EIOPA's quantitative templates, or the specimen prices of South Africa's APN 110. */
  readonly disclosures: readonly ('eiopa-templates' | 'apn-110')[];
}
