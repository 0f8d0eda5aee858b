import type { HedgingSettings, LedgerRow, LossSummary, Position, StrategySettings } from '#hedging';

export interface StrategyFigures extends LossSummary {
  name: string;
  type: StrategySettings['type'];
  initialCost: number;
  /**
   * Means, in the money of the loss. A discounted loss is claims + hedgeLoss + costs − fees, and one at maturity is
   * hedgingError + costs. The hedging error is claims + hedgeLoss less the initial cost.
   */
  split: { claims: number; fees: number; hedgeLoss: number; hedgingError: number; costs: number };
  /** The mean present value of all purchases and sales. */
  turnover: number;
  /** The mean number of times that the hedge is set. */
  rebalances: number;
  /** 1 − sd / that with no hedge. Null if there is no risk to reduce. */
  riskReduction: number | null;
  positions: Position[];
  ledger?: LedgerRow[];
  /** One loss for each start, and the ledger from the first. */
  backtest?: { losses: number[]; mean: number; min: number; max: number; ledger?: LedgerRow[] };
}

export type HedgingFigures = {
  loss: HedgingSettings['loss'];
  paths: number;
  /** Until the last policy matures. */
  years: number;
  levels: readonly number[];
  /** The loss with no hedge, whether or not that is among the strategies. */
  unhedged: LossSummary;
  strategies: StrategyFigures[];
  /** The path whose ledgers are given. */
  ledgerPath?: number;
  /** The dates in the history at which the book is started. */
  backtestStarts?: readonly string[];
};
