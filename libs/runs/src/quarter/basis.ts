import type { Hedge, TreeLine } from '#capital';
import type { BookBasis } from '../book/basis.js';
import type { CapitalBasis } from '../capital/basis.js';
import type { Dynamics } from '../market/basis.js';
import type { Totals } from '../values/figures.js';
import type { Tolerance } from './actual/compare.js';
import type { ActualReturns } from './actual/returns.js';
import type { DataReport } from './data-checks.js';
import type { QuarterSpec } from './schema.js';

export interface Position {
  valuationDate: string;
  regime: string;
  riskMargin: number;
  ownFunds: number;
  scr: number;
  mcr: number;
  scrRatio: number | null;
}

/** For each band of one book, the chunks of the other that hold the same ids; none where no id is in both. */
export type Overlaps = readonly ({ readonly first: number; readonly count: number } | null)[];

/** The items that an earlier release did not have count as 0. */
export type OwnFundsItems = Record<'total' | 'otherNetAssets', number> &
  Partial<Record<'recoverables' | 'deferredTax' | 'foreseeableDividends' | 'adjustments', number>>;

export type Models = Pick<Dynamics, 'models' | 'correlation' | 'rates'>;

/** Last quarter, and what is known of the time since. */
export interface PreviousQuarter {
  readonly book: BookBasis;
  readonly totals: Totals;
  /** Another engine gave those totals. `book` is then as today's engine reads it. */
  readonly otherEngine?: true;
  /** That of its best estimate. */
  readonly standardError: number;
  readonly position: Position;
  readonly ownFunds: OwnFundsItems;
  readonly tree: readonly TreeLine[];
  readonly hedges: readonly Hedge[];
  readonly returns: ActualReturns;
  /** With the chunks that each of last quarter's bands needs. */
  readonly movements?: { readonly reading: string; readonly overlaps: Overlaps };
  readonly tolerance: Tolerance;
  /** Last quarter's models with today's parameters, if any have moved. */
  readonly movedModels?: Models;
  readonly attribution: boolean;
  readonly actuals: NonNullable<QuarterSpec['actuals']>;
  /** Between the two valuation dates. */
  readonly months: number;
  readonly overlaps: { readonly ofPrevious: Overlaps; readonly ofCurrent: Overlaps };
  /** Rows that stay in whole or part, that leave in whole or part, and that enter or grow. */
  readonly rows: { readonly continuing: number; readonly exits: number; readonly entrants: number };
}

export interface QuarterBasis extends CapitalBasis {
  readonly previous?: PreviousQuarter;
  readonly data: DataReport;
  /** Places among the indices. */
  readonly specimens: { readonly equity?: number; readonly bonds?: number; readonly dividendYield: number };
}
