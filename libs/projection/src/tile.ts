import type { Market, ScenarioSource } from '#market';
import type { Assumptions, Policy } from '#policy';

/**
 * Sums run in order within a block and pairwise over blocks. A tile of 2^k blocks that starts on a multiple of its
 * size is therefore one branch of the book's sum, and the bits do not depend on how the book is cut into tiles.
 */
export const POLICY_BLOCK = 256;
export const SCENARIO_BLOCK = 64;

export interface ProjectionBasis {
  readonly market: Market;
  assumptionsFor(policy: Policy): Assumptions;
}

export interface Tile {
  readonly policies: readonly Policy[];
  readonly scenarios: ScenarioSource;
  readonly firstScenario: number;
  readonly scenarioCount: number;
  /** Each policy's group, from 0 to `count` − 1. */
  readonly groups?: { readonly count: number; readonly of: ArrayLike<number> };
  /**
   * Scenarios in one independent draw: 2 for antithetic pairs, or the size of a Sobol replicate. A power of two that
   * divides `firstScenario` and `scenarioCount`; 1 unless given.
   */
  readonly drawSize?: number;
  readonly greeks?: GreekRequest;
  /** Whether to give `byYear`. */
  readonly yearly?: boolean;
}

export interface GreekRequest {
  /** Key tenors in years, rising. Each moves the zero curve by a tent that is flat beyond the first and the last. */
  readonly tenors: readonly number[];
  readonly gamma: boolean;
}

/** One figure of each policy in each scenario, summed as in `TileSums`. */
export interface FigureSums {
  readonly byPolicy: Float64Array;
  /** By policy: the sum over draws of the square of each draw's total. */
  readonly squares: Float64Array;
  readonly byScenario: Float64Array;
  readonly byGroup: Float64Array;
}

/** Derivatives of claims less rider fees: in each index's log level, in its volatility, and in each key zero rate. */
export type GreekSums = Record<'delta' | 'gamma' | 'vega' | 'rho', readonly FigureSums[]>;

/** Present values, already multiplied by each policy's `count`. */
export const CASH_FLOWS = ['claims', 'riderFees', 'baseFees', 'expenses'] as const;
export type CashFlow = (typeof CASH_FLOWS)[number];

export interface TileSums {
  /** By policy, summed over the tile's scenarios. `squares` sums each draw's (claims − riderFees)². */
  readonly byPolicy: Record<CashFlow | 'squares', Float64Array>;
  /** By scenario, summed over the tile's policies. It does not depend on `groups`. */
  readonly byScenario: Record<CashFlow, Float64Array>;
  /** Claims less rider fees of group g in scenario s, at `g * scenarioCount + s`. Empty without `groups`. */
  readonly byGroup: Float64Array;
  /** `gamma` is empty unless it was asked for. */
  readonly greeks?: GreekSums;
  /**
   * Undiscounted cash flows of projection year y (from 0), and the policies in force at its end, in scenario s, at
   * `y * scenarioCount + s`, up to the tile's longest term.
   */
  readonly byYear?: Record<CashFlow | 'inForce', Float64Array>;
}
