import type { Curve, Market, ScenarioSource } from '#market';
import type { Assumptions, AssumptionShock, CashFlow, LapseShock, Policy } from '#policy';
import type { Product } from '#product';

/**
 * Sums run in order within a block and pairwise over blocks. A tile of 2^k blocks that starts on a multiple of its
 * size is therefore one branch of the book's sum, and the bits do not depend on how the book is cut into tiles.
 */
export const POLICY_BLOCK = 256;
export const SCENARIO_BLOCK = 64;

/** Where a contract's premiums, or all its flows, stop counting. */
export type Boundary = {
  readonly leavesOut: 'premiums' | 'all';
  /** For a policy that is rolled forward, it stays where the valuation date put it. */
  readonly isFixed?: boolean;
} & (
  | { readonly months: number }
  /** At the next anniversary that is a multiple of so many years. */
  | { readonly reviewYears: number }
);

/** A product, and any of its parameters that a run replaces. */
export interface Contract {
  readonly product: Product;
  readonly parameters?: Readonly<Record<string, number>>;
  /** Shocks to the rates of its elections, by name. They only change the cohorts' weights. */
  readonly elections?: ReadonlyMap<string, LapseShock>;
  /** An election that every holder makes at the valuation date. */
  readonly electedNow?: string;
  /** It reaches the columns that bear a risk. */
  readonly columnShock?: AssumptionShock;
  readonly boundary?: Boundary;
  /** Needed only if the product reads `calendar_year`. */
  readonly valuationDate?: string;
}

export interface ProjectionBasis {
  readonly market: Market;
  assumptionsFor(policy: Policy): Assumptions;
  /** Every policy takes `standard` unless this is given. */
  contractFor?(policy: Policy): Contract;
}

/** Cash flows by period of so many months. A line is a named flow's whole amount, or its part in one of the totals. */
export interface Ledger {
  readonly months: number;
  readonly lines: readonly { readonly flow: string; readonly total?: CashFlow }[];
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
  /** The named flows to give in `byFlow`. A policy adds to those that its product has. */
  readonly flows?: readonly string[];
  /** Whether to give `byYear`. */
  readonly yearly?: boolean;
  /** The lines to give in `byPeriod`. It cannot go with `yearly`. */
  readonly ledger?: Ledger;
  /** Other bases on which to value the same policies in the same scenarios. */
  readonly variants?: readonly Variant[];
}

/**
 * A change to the basis, in any mix of four parts. Its sums equal those of a separate valuation to rounding error.
 * No bits, the base's or a variant's, depend on which other variants ride along, and a variant that changes nothing
 * for a policy gives the base's exact bits for it.
 *
 * All variants share the encoded policies and the scenarios. Those with the same `indexFactors` and the same `curve`
 * object also share one projection of accounts and bases, after which other mortality, expenses or static lapses cost
 * a small part of a valuation. A change of volatility or of model needs other scenarios, and so a tile of its own.
 *
 * @example
 * variants: [{ assumptionsFor: () => longevity }, { indexFactors: [0.61, 1] }, { curve: ratesDown }]
 */
export interface Variant {
  /** Variants that give the same function share its encoding. Reuse the base's objects for what does not change. */
  readonly assumptionsFor?: (policy: Policy) => Assumptions;
  /** The same products with other parameters. Give the base's own object for a policy whose parameters stay. */
  readonly contractFor?: (policy: Policy) => Contract;
  /**
   * An instant move in each index, as a factor above zero. A holding is multiplied by 1 + Σ weight × (factor − 1), and
   * the bases stay. The caller moves the account value in the best estimate by the same rule.
   */
  readonly indexFactors?: readonly number[];
  /**
   * Today's curve after a shock. Deflators and the GMIB's bonds are multiplied by the ratio of its discount factors to
   * the base's, and index levels are divided by it: the scenarios that the same random numbers give on that curve,
   * with deterministic or Hull-White rates. It does not move today's value of a bond fund; `indexFactors` does that.
   */
  readonly curve?: Curve;
  /** False leaves `byPolicy` empty, so that a large grid keeps nothing for each policy and member. */
  readonly byPolicy?: boolean;
}

/** As in `TileSums`. Outgo is claims + expenses − riderFees − baseFees: the best estimate less the account value. */
export interface VariantSums {
  /**
   * `changeSquares` sums the square of each draw's change from the base in claims − riderFees, and
   * `outgoChangeSquares` the same for outgo.
   */
  readonly byPolicy: Record<CashFlow | 'squares' | 'changeSquares' | 'outgoChangeSquares', Float64Array>;
  readonly byScenario: Record<CashFlow, Float64Array>;
  readonly byGroup: Float64Array;
  /** Laid out as `byGroup`. The variant `{}` gives the base's. */
  readonly outgoByGroup: Float64Array;
}

/** Gamma is a second central difference, with each index's log level moved up and down by this much. */
export const GAMMA_BUMP = 0.01;

/** The moves of the central differences that give a product's Greeks where its value can jump. */
export const DIFFERENCE_BUMPS = { logLevel: GAMMA_BUMP, volatility: 0.01, rate: 0.001 } as const;

export type GreekMethod = 'adjoint' | 'central-differences';

export const greekMethodOf = ({ jump }: Product): GreekMethod => (jump ? 'central-differences' : 'adjoint');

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
export { CASH_FLOWS, type CashFlow } from '#policy';

export interface TileSums {
  /** By policy, summed over the tile's scenarios. `squares` sums each draw's (claims − riderFees)². */
  readonly byPolicy: Record<CashFlow | 'squares', Float64Array>;
  /** By scenario, summed over the tile's policies. It does not depend on `groups`. */
  readonly byScenario: Record<CashFlow, Float64Array>;
  /** Claims less rider fees of group g in scenario s, at `g * scenarioCount + s`. Empty without `groups`. */
  readonly byGroup: Float64Array;
  /** The present value of each of the tile's `flows`, by scenario. */
  readonly byFlow?: readonly Float64Array[];
  /** `gamma` is empty unless it was asked for. */
  readonly greeks?: GreekSums;
  /**
   * Undiscounted cash flows of projection year y (from 0), and the policies in force at its end, in scenario s, at
   * `y * scenarioCount + s`, up to the tile's longest term.
   */
  readonly byYear?: Record<CashFlow | 'inForce', Float64Array>;
  /** For each line of the `ledger`, its amounts and then their present values, laid out as `byYear`. */
  readonly byPeriod?: readonly Float64Array[];
  /** In the order of the tile's `variants`. */
  readonly variants?: readonly VariantSums[];
}
