// One replicate's scenarios: the paths that the book is rolled along, and those on which it is then valued.
import { onCurve, type Curve, type ScenarioSet, type ScenarioSource } from '#market';
import { log } from '#numerics';
import { SCENARIO_BLOCK } from '#projection';
import type { BookBasis } from '../../book/basis.js';
import type { ChunkRange } from '../../common/inputs.js';
import { marketOf } from '../../market/basis.js';
import type { ShardData } from '../../parts/part.js';
import { scenarioReads, scenariosOf } from '../../scenarios/basis.js';
import { PATHS } from './sample.js';

export const BANDS = 4;
const INNER_BLOCKS = 2;
export const INNER_SCENARIOS = INNER_BLOCKS * SCENARIO_BLOCK;
/** Paths whose log levels lie closer than this are one outcome. */
const LEAST_SPREAD = 0.02;

/** The block of paths and then the inner ones, as a first scenario and a count. A short file's are used again. */
function blocksOf({ scenarios }: BookBasis, replicate: number): [first: number, count: number][] {
  const { count, drawSize } = scenarios;
  return Array.from({ length: 1 + INNER_BLOCKS }, (_, i) => {
    const block = replicate * (1 + INNER_BLOCKS) + i;
    if (!('reading' in scenarios)) return [block * Math.max(SCENARIO_BLOCK, drawSize), SCENARIO_BLOCK];
    return [
      (block % Math.max(1, Math.floor(count / SCENARIO_BLOCK))) * SCENARIO_BLOCK,
      Math.min(SCENARIO_BLOCK, count),
    ];
  });
}

export const replicateReads = (basis: BookBasis, replicate: number): ChunkRange[] =>
  blocksOf(basis, replicate).flatMap(([first, count]) => scenarioReads(basis, first, count));

/** Each index's deflated level is scaled to a mean of 1 in every month, and then grown at the curve's forward rates. */
function outerPaths({ count, months, deflators, levels }: ScenarioSet, curve: Curve): ScenarioSet {
  const width = months + 1;
  const discounts = Float64Array.from({ length: width }, (_, month) => curve.discount(month / 12));
  const matched = levels.map((paths) => {
    const deflated = paths.map((level, at) => (level / paths[at - (at % width)]) * deflators[at]);
    const means = new Float64Array(width);
    deflated.forEach((value, at) => (means[at % width] += value / count));
    return deflated.map((value, at) => value / means[at % width] / discounts[at % width]);
  });
  return { count, months, deflators: deflators.map((_, at) => discounts[at % width]), levels: matched };
}

export class ReplicateScenarios {
  readonly outer: ScenarioSet;
  private readonly inner: ScenarioSet[];
  private readonly madeOn: Curve;

  /** `curve` is the basic one. `data` holds the chunks of `replicateReads`. */
  constructor(basis: BookBasis, curve: Curve, replicate: number, data: ShardData) {
    const market = marketOf(basis.market);
    const [paths, ...inner] = blocksOf(basis, replicate).map(([first, count], i) =>
      scenariosOf(basis, market, first, data.at(i) ?? []).source(
        first,
        count,
        basis.portfolio.longestTermMonths,
      ),
    );
    [this.outer, this.inner, this.madeOn] = [outerPaths(paths, curve), inner, market.curve];
  }

  /** The run's own models or file, started again on a later curve. */
  on(curve: Curve): { scenarios: ScenarioSource; firstScenario: number; scenarioCount: number } {
    const blocks = this.inner[0].count < SCENARIO_BLOCK ? this.inner.slice(0, 1) : this.inner;
    const made = new Map<string, ScenarioSet>();
    const scenarios: ScenarioSource = (first, _count, months) => {
      const key = `${first} ${months}`;
      if (!made.has(key)) made.set(key, onCurve(blocks[first / SCENARIO_BLOCK], this.madeOn, curve, months));
      return made.get(key) as ScenarioSet;
    };
    return { scenarios, firstScenario: 0, scenarioCount: blocks.length * blocks[0].count };
  }

  /** Each path's band in a month, by the mean of its indices' log levels. */
  bandsAt(month: number): number[] {
    const { count, months, levels } = this.outer;
    const heights = Array.from(
      { length: PATHS },
      (_, path) =>
        levels.reduce((sum, paths) => sum + log(paths[(path % count) * (months + 1) + month]), 0) /
        levels.length,
    );
    if (Math.max(...heights) - Math.min(...heights) < LEAST_SPREAD) return heights.map(() => 0);
    return heights.map((height) =>
      Math.floor((BANDS * heights.filter((other) => other < height).length) / PATHS),
    );
  }
}
