import type { History, StudyBasis } from '#hedging';
import type { BookBasis } from '../book/basis.js';

export interface BacktestBasis {
  readonly history: History;
  /** The prices at which the book starts, and their dates. */
  readonly starts: readonly number[];
  readonly dates: readonly string[];
  readonly ledger: boolean;
}

export interface HedgingBasis extends Pick<BookBasis, 'portfolio' | 'market' | 'assumptions'> {
  readonly study: StudyBasis;
  /** The place of the hedged index. */
  readonly index: number;
  readonly paths: number;
  readonly pathsPerShard?: number;
  readonly riskLevels: readonly number[];
  /** From 1. */
  readonly ledger?: number;
  readonly backtest?: BacktestBasis;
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
  /** Whether these are starts of the back-test, and not simulated paths. */
  readonly historical?: boolean;
}
