import type { StudyBasis } from '#hedging';
import type { BookBasis } from '../valuation/basis.js';

export interface HedgingBasis extends Pick<BookBasis, 'portfolio' | 'market' | 'assumptions'> {
  readonly study: StudyBasis;
  /** The place of the hedged index. */
  readonly index: number;
  readonly paths: number;
  readonly pathsPerShard?: number;
  readonly riskLevels: readonly number[];
  /** From 1. */
  readonly ledger?: number;
  /** What sets the cost of a path. */
  readonly size: {
    /** The sum of the cohorts' terms. */
    readonly cohortMonths: number;
    /** Expected on a path, where they are drawn. */
    readonly deaths: number;
  };
}

export interface HedgingTask {
  readonly first: number;
  readonly count: number;
}
