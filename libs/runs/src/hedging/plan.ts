import type { FaultList } from '#errors';
import { frequenciesOf, instrumentsOf, MOST_KEPT, stepsPerYear, VOLATILITY_POINTS } from '#hedging';
import { POLICY_BLOCK } from '#projection';
import { chunksHolding } from '../common/inputs.js';
import { formatCount, span } from '../common/wording.js';
import { rangesOf, type Shard } from '../parts/shard.js';
import type { HedgingBasis, HedgingTask } from './basis.js';

/** About three seconds. */
const SHARD_WORK = 900_000_000;
/** Numbers held at once for a batch of paths. */
const MOST_IN_BATCH = 8_000_000;
const MOST_SHARDS = 100_000;
const MOST_DEATHS = 1_000_000;
/** Of a typical grid, and of the moves between two dates. */
const [POINTS, MOVES] = [800, 200];

/** Rough costs in units of work, and sizes in numbers. */
function costs({ study: { settings }, portfolio, size }: HedgingBasis) {
  const { strategies, world, deaths } = settings;
  const years = portfolio.longestTermMonths / 12;
  const frequencies = frequenciesOf(strategies);
  let [figures, gridFigures] = [0, 0];
  for (const strategy of strategies) {
    if (!('rebalancesPerYear' in strategy)) continue;
    const options = strategy.type === 'local-risk-minimisation' ? instrumentsOf(strategy).options.length : 0;
    const perYear = strategy.rebalancesPerYear * (2.5 + options);
    figures += perYear;
    gridFigures +=
      perYear *
      (options && world.impliedVolatility ? VOLATILITY_POINTS : 1) *
      Math.max(1, Math.sqrt(strategy.rebalancesPerYear / 50));
  }
  const cohortYears = size.cohortMonths / 12;
  const draws = stepsPerYear(frequencies) * (world.volatility || world.impliedVolatility ? 3 : 1);
  const dates = frequencies.reduce((sum, frequency) => sum + frequency, 12);
  return {
    path:
      5000 +
      years * (25 * draws + 10 * figures + 100 * strategies.length) +
      cohortYears * (200 + 10 * figures) +
      (deaths === 'random' ? 3 * portfolio.policyMonths + 20 * size.deaths : 0),
    pathSize: years * (3 * dates + figures + 24) + 8 * size.deaths + 200,
    grids: (cohortYears * gridFigures * POINTS * MOVES) / 6,
    gridSize: cohortYears * gridFigures * POINTS,
    widestGrid: years * gridFigures * POINTS,
  };
}

/** The most paths to project at once. */
export const batchSize = (basis: HedgingBasis): number =>
  Math.max(1, Math.floor(MOST_IN_BATCH / costs(basis).pathSize));

function shardSize(basis: HedgingBasis): number {
  const { path, gridSize } = costs(basis);
  // Grids that cannot be kept are built for each batch, so then a shard is a full batch.
  return (
    basis.pathsPerShard ??
    (gridSize > MOST_KEPT ? batchSize(basis) : Math.max(16, Math.ceil(SHARD_WORK / path)))
  );
}

export function checkSize(basis: HedgingBasis, faults: FaultList): void {
  const shards = Math.ceil(basis.paths / shardSize(basis));
  if (shards > MOST_SHARDS)
    faults.add({
      path: 'shards',
      cause: `would make ${formatCount(shards)} shards, but the most is ${formatCount(MOST_SHARDS)}`,
    });
  if (costs(basis).widestGrid > 2 * MOST_KEPT)
    faults.add({
      path: 'hedging.strategies',
      cause: 'their grids would not fit in memory; rebalance less often, or split them among runs',
    });
  if (basis.size.deaths > MOST_DEATHS)
    faults.add({
      path: 'hedging.deaths',
      cause: `may be "random" for up to ${formatCount(MOST_DEATHS)} expected deaths`,
    });
}

export function plan(basis: HedgingBasis): Shard<HedgingTask>[] {
  const { path, grids, gridSize } = costs(basis);
  const size = shardSize(basis);
  const { reading, policies } = basis.portfolio;
  const shards = (total: number, historical: boolean): Shard<HedgingTask>[] =>
    rangesOf(total, size).map(([first, count], i) => {
      const builds =
        gridSize > MOST_KEPT ? Math.ceil(count / batchSize(basis)) : Number(i === 0 && !historical);
      return {
        label: `${historical ? 'back-test starts' : 'paths'} ${span(first, count)}`,
        work: Math.ceil(count * path + builds * grids),
        task: { first, count, ...(historical && { historical }) },
        reads: [chunksHolding(reading, POLICY_BLOCK, 0, policies)],
      };
    });
  return [...shards(basis.paths, false), ...shards(basis.backtest?.starts.length ?? 0, true)];
}
