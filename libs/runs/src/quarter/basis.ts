import type { BookBasis } from '../book/basis.js';
import type { CapitalBasis } from '../capital/basis.js';
import type { Totals } from '../values/figures.js';
import type { DataReport } from './data-checks.js';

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

export interface PreviousQuarter {
  readonly book: BookBasis;
  readonly totals: Totals;
  /** Another engine gave those totals. `book` is then as today's engine reads it. */
  readonly otherEngine?: true;
  /** That of its best estimate. */
  readonly standardError: number;
  readonly position: Position;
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
