// Tests that a run's scenarios are market-consistent: deflated prices are martingales, and puts have their exact prices.
import type { Curve, ScenarioSet } from '#market';
import { RunningMoments, studentQuantile } from '#numerics';
import { SCENARIO_BLOCK } from '#projection';
import type { BookBasis } from '../book/basis.js';
import { decodeFrame, encodeFrame } from '../codec/frame.js';
import { formatCount } from '../common/wording.js';
import { marketOf } from '../market/basis.js';
import { exactPut } from '../market/exact-put.js';
import { scenarioReads, scenariosOf } from '../scenarios/basis.js';
import { keptBetweenTiles } from '../scenarios/recent-scenarios.js';
import type { Shard } from '../tiles/shard.js';

export interface EvidenceTask {
  readonly evidence: true;
  readonly firstScenario: number;
  readonly scenarioCount: number;
}

export interface ScenarioTest {
  /** The mean deflator over the curve's discount factor; the mean deflated growth; or a put struck at the forward of 1. */
  test: 'deflator' | 'index' | 'put';
  index?: string;
  years: number;
  simulated: number;
  standardError: number;
  /** Neither is there for a put with no exact price, such as one on a scenario file. */
  expected?: number;
  passed?: boolean;
}

export interface ScenarioTests {
  /** Null for one simulated draw, which shows nothing. */
  passed: boolean | null;
  /** How many standard errors a test may be out. */
  threshold: number;
  tests: ScenarioTest[];
}

const MARTINGALE_YEARS = [1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100];
const PUT_YEARS = [1, 5, 10, 20, 30];
/** The chance that a sound set fails any test. */
const FALSE_ALARM = 0.001;
/** A basis point of price, for the rounding in a file. */
const ROUNDING = 1e-4;
/** Fixed, so that the tests do not depend on the run's shards. It is a multiple of every draw. */
const SCENARIOS_A_SHARD = 4096;

interface Probe {
  readonly test: ScenarioTest['test'];
  readonly month: number;
  readonly index?: number;
}

function probesOf({ portfolio, market }: BookBasis): Probe[] {
  const horizon = portfolio.longestTermMonths;
  const months = (years: readonly number[]): number[] => [
    ...years.map((year) => 12 * year).filter((month) => month < horizon),
    horizon,
  ];
  return [
    ...months(MARTINGALE_YEARS).map((month) => ({ test: 'deflator' as const, month })),
    ...market.indices.flatMap((_, index) => [
      ...months(MARTINGALE_YEARS).map((month) => ({ test: 'index' as const, month, index })),
      ...months(PUT_YEARS).map((month) => ({ test: 'put' as const, month, index })),
    ]),
  ];
}

export function planEvidence(basis: BookBasis, workOfOneScenario: number): Shard<EvidenceTask>[] {
  const { count } = basis.scenarios;
  return Array.from({ length: Math.ceil(count / SCENARIOS_A_SHARD) }, (_, i) => {
    const firstScenario = i * SCENARIOS_A_SHARD;
    const scenarioCount = Math.min(SCENARIOS_A_SHARD, count - firstScenario);
    return {
      label: `tests of scenarios ${formatCount(firstScenario + 1)}–${formatCount(firstScenario + scenarioCount)}`,
      work: workOfOneScenario * scenarioCount,
      task: { evidence: true, firstScenario, scenarioCount },
      reads: scenarioReads(basis, firstScenario, scenarioCount),
    };
  });
}

function measure(
  { test, month, index = 0 }: Probe,
  discount: number,
  set: ScenarioSet,
  scenario: number,
): number {
  const start = scenario * (set.months + 1);
  const deflator = set.deflators[start + month];
  if (test === 'deflator') return deflator / discount;
  const growth = set.levels[index][start + month] / set.levels[index][start];
  return deflator * (test === 'index' ? growth : Math.max(1 / discount - growth, 0));
}

/** The partial holds each probe's mean in each draw; the first also holds the exact values, which may be slow to find. */
export function computeEvidence(
  basis: BookBasis,
  { firstScenario, scenarioCount }: EvidenceTask,
  chunks: readonly Uint8Array[],
): Uint8Array {
  const market = marketOf(basis.market);
  const source = keptBetweenTiles(scenariosOf(basis, market, firstScenario, chunks).source, basis);
  const probes = probesOf(basis);
  const { drawSize } = basis.scenarios;
  const draws = new Float64Array((probes.length * scenarioCount) / drawSize);
  for (let done = 0; done < scenarioCount; done += SCENARIO_BLOCK) {
    const set = source(
      firstScenario + done,
      Math.min(SCENARIO_BLOCK, scenarioCount - done),
      basis.portfolio.longestTermMonths,
    );
    probes.forEach((probe, p) => {
      const discount = market.curve.discount(probe.month / 12);
      for (let s = 0; s < set.count; s++)
        draws[Math.floor((done + s) / drawSize) * probes.length + p] +=
          measure(probe, discount, set, s) / drawSize;
    });
  }
  return encodeFrame(
    firstScenario === 0 ? probes.map((probe) => expectedOf(probe, basis, market.curve)) : [],
    { draws },
  );
}

function expectedOf(
  { test, month, index = 0 }: Probe,
  { scenarios, market }: BookBasis,
  curve: Curve,
): number | null {
  if (test !== 'put') return 1;
  return 'reading' in scenarios
    ? null
    : exactPut(scenarios, index, market.indices[index].name, curve, month / 12);
}

export class EvidenceJoin {
  private readonly probes: Probe[];
  private readonly moments: RunningMoments[];
  private expected: readonly (number | null)[] = [];
  private scenarios = 0;

  constructor(private readonly basis: BookBasis) {
    this.probes = probesOf(basis);
    this.moments = this.probes.map(() => new RunningMoments());
  }

  add(task: EvidenceTask, partial: Uint8Array): void {
    const { header, arrays } = decodeFrame<(number | null)[], 'draws'>(partial);
    if (task.firstScenario === 0) this.expected = header;
    arrays.draws.forEach((value, i) => this.moments[i % this.probes.length].add(value));
    this.scenarios += task.scenarioCount;
  }

  finish(): { tests: ScenarioTests; warnings: string[] } {
    const { scenarios, market } = this.basis;
    if (this.scenarios !== scenarios.count) throw new Error('a partial of the scenario tests is missing');
    const draws = scenarios.count / scenarios.drawSize;
    const testable = draws > 1 || 'reading' in scenarios;
    // Bonferroni's bound, on Student's distribution because there may be few replicates.
    const threshold = draws < 2 ? 0 : studentQuantile(1 - FALSE_ALARM / 2 / this.probes.length, draws - 1);
    const tests = this.probes.map(({ test, month, index }, p): ScenarioTest => {
      const [{ mean: simulated, standardError }, expected] = [this.moments[p], this.expected[p]];
      return {
        test,
        ...(index !== undefined && { index: market.indices[index].name }),
        years: month / 12,
        simulated,
        standardError,
        ...(expected !== null &&
          testable && {
            expected,
            passed: Math.abs(simulated - expected) <= threshold * standardError + ROUNDING,
          }),
      };
    });
    const failed = tests.filter(({ passed }) => passed === false);
    return {
      tests: { passed: testable ? failed.length === 0 : null, threshold, tests },
      warnings: failed.length > 0 ? [warningOf(failed)] : [],
    };
  }
}

function warningOf(failed: readonly ScenarioTest[]): string {
  const miss = ({ simulated, expected = 0 }: ScenarioTest): number => Math.abs(simulated - expected);
  const {
    test,
    index,
    years,
    simulated,
    expected = 0,
    standardError,
  } = failed.reduce((a, b) => (miss(b) > miss(a) ? b : a));
  const subject = {
    deflator: "the mean deflator over the curve's discount factor",
    index: `the mean deflated growth of ${index}`,
    put: `a put on ${index}`,
  }[test];
  return (
    `The scenarios fail ${failed.length} of their tests of market consistency. The worst: at ${+years.toFixed(2)} years, ${subject} ` +
    `is ${simulated.toFixed(4)} (standard error ${standardError.toFixed(4)}) and should be ${expected.toFixed(4)}.`
  );
}
