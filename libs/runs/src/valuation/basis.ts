import {
  createMarket,
  curveFrom,
  type CurveDefinition,
  type FundDefinition,
  type Market,
  type ScenarioSource,
  simulatedScenarios,
  type Simulation,
} from '#market';
import { type GreekRequest, type ProjectionBasis, SCENARIO_BLOCK } from '#projection';
import { decodeScenarios } from '../codec/scenario-chunk.js';
import type { ChunkRange } from '../inputs.js';
import type { AssetClass } from '../spec/market-spec.js';
import { assumptionsOf, type BookAssumptions } from './assumptions.js';
import type { Grouping } from './groups.js';

export interface MarketBasis {
  readonly curve: CurveDefinition;
  /** A list, because the first index and the correlation matrix depend on the order. */
  readonly indices: readonly { readonly name: string; readonly class: AssetClass }[];
  readonly funds: Readonly<Record<string, FundDefinition>>;
}

/** How the market moves. Lists follow the order of the indices. */
export interface Dynamics extends Pick<Simulation, 'correlation' | 'rates' | 'measure'> {
  readonly models: readonly Simulation['indices'][number]['model'][];
  readonly expectedReturns?: readonly (number | null)[];
}

export interface SimulatedBasis extends Dynamics {
  readonly count: number;
  readonly seed: string;
  readonly sampling: NonNullable<Simulation['sampling']>;
  /** Scenarios in one independent draw. It divides `count`. */
  readonly drawSize: number;
  readonly replicates?: number;
  readonly target?: { readonly standardError: number; readonly maxCount: number };
}

export interface StoredBasis {
  readonly count: number;
  readonly drawSize: number;
  readonly reading: string;
  /** The file's column for each index. */
  readonly columns: readonly number[];
  /** The file's size, which sets the cost of loading a scenario. */
  readonly valuesPerScenario: number;
}

/** A book, its market and its scenarios, with nothing left to look up but chunks. Plain JSON, whose keys may come back in any order. */
export interface BookBasis {
  readonly valuationDate: string;
  readonly portfolio: {
    readonly reading: string;
    readonly policies: number;
    /** The sum of the terms. */
    readonly policyMonths: number;
    readonly longestTermMonths: number;
  };
  readonly market: MarketBasis;
  readonly assumptions: BookAssumptions;
  readonly scenarios: SimulatedBasis | StoredBasis;
  readonly grouping?: Grouping;
  readonly shards?: { readonly policies?: number; readonly scenarios?: number };
}

export interface ValuationBasis extends BookBasis {
  readonly greeks?: GreekRequest;
  readonly cashFlows?: { readonly percentiles: readonly number[] };
  readonly riskLevels: readonly number[];
  /** Other models to value the book under, on the same random numbers. */
  readonly models?: readonly { readonly name: string; readonly dynamics: Dynamics }[];
  /** Whether to project the book under the indices' expected returns as well. */
  readonly realWorld?: boolean;
}

export const marketOf = ({ curve, indices, funds }: MarketBasis): Market =>
  createMarket({ curve: curveFrom(curve), indices: indices.map(({ name }) => name), funds });

export const projectionBasisOf = (basis: BookBasis): ProjectionBasis => ({
  market: marketOf(basis.market),
  assumptionsFor: assumptionsOf(basis.assumptions),
});

/** The chunks, of `block` items each, that hold `count` items from `first`. */
export function chunksHolding(reading: string, block: number, first: number, count: number): ChunkRange {
  const firstChunk = Math.floor(first / block);
  return { reading, first: firstChunk, count: Math.ceil((first + count) / block) - firstChunk };
}

/** What `scenariosOf` needs for a range of scenarios: nothing, unless they come from a file. */
export const scenarioReads = ({ scenarios }: BookBasis, first: number, count: number): ChunkRange[] =>
  'reading' in scenarios ? [chunksHolding(scenarios.reading, SCENARIO_BLOCK, first, count)] : [];

/** For a scenario file, `chunks` start with the one that holds scenario `first`, and `names` are of all in them. */
export function scenariosOf(
  { scenarios, market, portfolio }: Pick<BookBasis, 'scenarios' | 'market' | 'portfolio'>,
  { curve }: Market,
  first: number,
  chunks: readonly Uint8Array[],
): { source: ScenarioSource; names?: string[] } {
  if ('reading' in scenarios)
    return decodeScenarios(chunks, Math.floor(first / SCENARIO_BLOCK), scenarios.columns);
  const { seed, models, expectedReturns, correlation, rates, measure, sampling, drawSize } = scenarios;
  const indices = market.indices.map(({ name }, i) => ({
    name,
    model: models[i],
    expectedReturn: expectedReturns?.[i] ?? undefined,
  }));
  const sobol = sampling === 'sobol' && {
    replicateSize: drawSize,
    bridgeMonths: portfolio.longestTermMonths,
  };
  return {
    source: simulatedScenarios({ seed, curve, indices, correlation, rates, measure, sampling, ...sobol }),
  };
}

/** The scenarios of the passes that follow the base's: each other model, then the real world. */
export function furtherPasses({ scenarios, models = [], realWorld }: ValuationBasis): SimulatedBasis[] {
  if ('reading' in scenarios) return [];
  return [
    ...models.map(({ dynamics }) => ({ ...scenarios, rates: undefined, ...dynamics })),
    ...(realWorld ? [{ ...scenarios, measure: 'real-world' as const }] : []),
  ];
}
