import { simulatedScenarios, type Market, type ScenarioSource, type Simulation } from '#market';
import { SCENARIO_BLOCK } from '#projection';
import { decodeScenarios } from '../codec/scenario-chunk.js';
import { chunksHolding, type ChunkRange } from '../common/inputs.js';
import type { Dynamics, MarketBasis } from '../market/basis.js';
import type { PortfolioBasis } from '../portfolio/basis.js';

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
  readonly hasCurves?: true;
}

/** All that it takes to make a run's scenarios, or to load them. */
export interface ScenarioBasis {
  readonly portfolio: PortfolioBasis;
  readonly market: MarketBasis;
  readonly scenarios: SimulatedBasis | StoredBasis;
}

/** What `scenariosOf` needs for a range of scenarios: nothing, unless they come from a file. */
export const scenarioReads = ({ scenarios }: ScenarioBasis, first: number, count: number): ChunkRange[] =>
  'reading' in scenarios ? [chunksHolding(scenarios.reading, SCENARIO_BLOCK, first, count)] : [];

/** For a scenario file, `chunks` start with the one that holds scenario `first`, and `names` are of all in them. */
export function scenariosOf(
  { scenarios, market, portfolio }: ScenarioBasis,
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

/** The most scenarios that the run may come to use. */
export const mostScenarios = (scenarios: ScenarioBasis['scenarios']): number =>
  Math.max(scenarios.count, ('target' in scenarios && scenarios.target?.maxCount) || 0);
