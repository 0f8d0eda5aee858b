import {
  createMarket,
  flatCurve,
  type FundDefinition,
  type Market,
  type ModelParameters,
  type ScenarioSource,
  simulatedScenarios,
  zeroCurve,
  type ZeroRates,
} from '#market';
import type { Matrix } from '#numerics';
import { type AssumptionBasis, createAssumptions } from '#policy';
import { type ProjectionBasis, SCENARIO_BLOCK } from '#projection';
import { decodeScenarios } from '../codec/scenario-chunk.js';
import type { ChunkRange } from '../inputs.js';
import type { AssetClass } from '../spec/market-spec.js';
import type { Grouping } from './groups.js';

export interface MarketBasis {
  readonly curve: { readonly flatRate: number } | ZeroRates;
  /** A list, because the first index and the correlation matrix depend on the order. */
  readonly indices: readonly { readonly name: string; readonly class: AssetClass }[];
  readonly funds: Readonly<Record<string, FundDefinition>>;
}

export interface SimulatedBasis {
  readonly count: number;
  readonly seed: string;
  /** One for each index. */
  readonly models: readonly ModelParameters[];
  readonly correlation?: Matrix;
}

export interface StoredBasis {
  readonly count: number;
  readonly reading: string;
  /** The file's column for each index. */
  readonly columns: readonly number[];
  /** The file's size, which sets the cost of loading a scenario. */
  readonly valuesPerScenario: number;
}

/** A valuation with nothing left to look up but chunks. Plain JSON, whose keys may come back in any order. */
export interface ValuationBasis {
  readonly valuationDate: string;
  readonly portfolio: {
    readonly reading: string;
    readonly policies: number;
    /** The sum of the terms. */
    readonly policyMonths: number;
    readonly longestTermMonths: number;
  };
  readonly market: MarketBasis;
  readonly assumptions: AssumptionBasis;
  readonly scenarios: SimulatedBasis | StoredBasis;
  readonly grouping?: Grouping;
  readonly shards?: { readonly policies?: number; readonly scenarios?: number };
}

export const marketOf = ({ curve, indices, funds }: MarketBasis): Market =>
  createMarket({
    curve: 'flatRate' in curve ? flatCurve(curve.flatRate) : zeroCurve(curve),
    indices: indices.map(({ name }) => name),
    funds,
  });

export function projectionBasisOf(basis: ValuationBasis): ProjectionBasis {
  const assumptions = createAssumptions(basis.assumptions);
  return { market: marketOf(basis.market), assumptionsFor: () => assumptions };
}

/** The chunks, of `block` items each, that hold `count` items from `first`. */
export function chunksHolding(reading: string, block: number, first: number, count: number): ChunkRange {
  const firstChunk = Math.floor(first / block);
  return { reading, first: firstChunk, count: Math.ceil((first + count) / block) - firstChunk };
}

/** For a scenario file, `chunks` start with the one that holds scenario `first`, and `names` are of all in them. */
export function scenariosOf(
  { scenarios, market }: ValuationBasis,
  { curve }: Market,
  first: number,
  chunks: readonly Uint8Array[],
): { source: ScenarioSource; names?: string[] } {
  if ('reading' in scenarios)
    return decodeScenarios(chunks, Math.floor(first / SCENARIO_BLOCK), scenarios.columns);
  const { seed, models, correlation } = scenarios;
  const indices = market.indices.map(({ name }, i) => ({ name, model: models[i] }));
  return { source: simulatedScenarios({ seed, curve, indices, correlation }) };
}
