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
}

/** Present values, already multiplied by each policy's `count`. */
export const CASH_FLOWS = ['claims', 'riderFees', 'baseFees', 'expenses'] as const;
export type CashFlow = (typeof CASH_FLOWS)[number];

export interface TileSums {
  /** By policy, summed over the tile's scenarios. `squares` is that of (claims − riderFees)². */
  readonly byPolicy: Record<CashFlow | 'squares', Float64Array>;
  /** By scenario, summed over the tile's policies. It does not depend on `groups`. */
  readonly byScenario: Record<CashFlow, Float64Array>;
  /** Claims less rider fees of group g in scenario s, at `g * scenarioCount + s`. Empty without `groups`. */
  readonly byGroup: Float64Array;
}
