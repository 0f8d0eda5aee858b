// Estimates that need the scenarios, and no policies.
import type { ScenarioSet } from '#market';
import { RunningMoments } from '#numerics';
import { SCENARIO_BLOCK } from '#projection';
import type { BookBasis } from '../book/basis.js';
import { span } from '../common/wording.js';
import { marketOf } from '../market/basis.js';
import type { Part } from '../parts/part.js';
import { rangesOf } from '../parts/shard.js';
import { scenarioReads, scenariosOf } from '../scenarios/basis.js';
import { keptBetweenTiles } from '../scenarios/recent-scenarios.js';
import { workOfOneScenario, type TileTask } from './plan.js';

/** Something to average over the scenarios. */
export interface Measure {
  /** In the scenario that starts at `start` of the set's arrays. */
  valueIn(set: ScenarioSet, start: number): number;
  /** What the mean should be, where a formula gives it. It may be slow, so only the first shard asks. */
  exact?(): number | null;
}

export interface MeasureEstimate {
  readonly mean: number;
  readonly standardError: number;
  readonly exact: number | null;
}

type ScenarioRange = Pick<TileTask, 'firstScenario' | 'scenarioCount'>;

/** For each measure: its mean in each draw and, in the first shard, its exact value. */
type Draws = readonly { readonly means: Float64Array; readonly exact?: number | null }[];

/** Fixed, so that no figure depends on the run's shards. It is a multiple of every draw. */
const SCENARIOS_A_SHARD = 4096;

/** A part that estimates each measure on scenarios of `months` months, and gives what `report` makes of them. */
export function drawsPart<Report>(
  basis: BookBasis,
  { label, months, measures }: { label: string; months: number; measures: readonly Measure[] },
  report: (estimateOf: (measure: Measure) => MeasureEstimate) => Report,
): Part<ScenarioRange, Draws, Report> {
  const { portfolio, scenarios } = basis;
  const { count, drawSize } = scenarios;
  const work = workOfOneScenario({ ...basis, portfolio: { ...portfolio, longestTermMonths: months } });
  return {
    plan: () =>
      rangesOf(count, SCENARIOS_A_SHARD).map(([firstScenario, scenarioCount]) => ({
        label: `${label} ${span(firstScenario, scenarioCount)}`,
        work: work * scenarioCount,
        task: { firstScenario, scenarioCount },
        reads: scenarioReads(basis, firstScenario, scenarioCount),
      })),

    compute({ firstScenario, scenarioCount }, [chunks = []]) {
      const { source: fresh } = scenariosOf(basis, marketOf(basis.market), firstScenario, chunks);
      // Those that the tiles keep end with the book's longest term.
      const source = months === portfolio.longestTermMonths ? keptBetweenTiles(fresh, basis) : fresh;
      const draws = measures.map((measure) => ({
        means: new Float64Array(scenarioCount / drawSize),
        exact: firstScenario === 0 ? measure.exact?.() : undefined,
      }));
      for (let done = 0; done < scenarioCount && measures.length > 0; done += SCENARIO_BLOCK) {
        const set = source(firstScenario + done, Math.min(SCENARIO_BLOCK, scenarioCount - done), months);
        measures.forEach((measure, k) => {
          for (let s = 0; s < set.count; s++)
            draws[k].means[Math.floor((done + s) / drawSize)] +=
              measure.valueIn(set, s * (set.months + 1)) / drawSize;
        });
      }
      return draws;
    },

    join() {
      const joined = measures.map(() => ({ moments: new RunningMoments(), exact: null as number | null }));
      return {
        add: (_task, draws) =>
          draws.forEach(({ means, exact = null }, k) => {
            for (const mean of means) joined[k].moments.add(mean);
            joined[k].exact ??= exact;
          }),
        finish: () =>
          report((measure) => {
            const { moments, exact } = joined[measures.indexOf(measure)];
            return { mean: moments.mean, standardError: moments.standardError, exact };
          }),
      };
    },
  };
}

/** Of an index, between two places in the set's arrays. */
export const growthOf = ({ levels }: ScenarioSet, index: number, from: number, to: number): number =>
  levels[index][to] / levels[index][from];
