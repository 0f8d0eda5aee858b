// Tests that a run's scenarios are market-consistent: deflated prices are martingales, and puts have their exact prices.
import { curveFrom } from '#market';
import { estimateMean, mean, studentQuantile } from '#numerics';
import type { BookBasis } from '../book/basis.js';
import { mapValues } from '../common/records.js';
import { marketOf } from '../market/basis.js';
import { exactPut } from '../market/exact-put.js';
import type { Part } from '../parts/part.js';
import { scenariosOf } from '../scenarios/basis.js';
import { keptBetweenTiles } from '../scenarios/recent-scenarios.js';
import { drawsPart, growthOf, type Measure } from '../tiles/draws.js';
import { ScenarioSeries } from '../tiles/join.js';
import {
  bandPolicies,
  bandReads,
  leakageBands,
  leakageTerms,
  PAID_IN,
  PAID_OUT,
  type LeakageBasis,
  type LeakageTerms,
} from './leakage.js';

interface Verdict {
  passed?: boolean;
  /** Whether an error of 1% lies beyond what the test allows. If not, a pass shows little. */
  conclusive?: boolean;
}

export interface Leakage extends LeakageTerms, Verdict {
  rows: number;
  /** What is paid out less what is paid in, as a share of the accounts and premiums. */
  leak: number;
  standardError: number;
}

export interface ScenarioTest extends Verdict {
  /** The mean deflator over the curve's discount factor; the mean deflated growth; or a put struck at the forward of 1. */
  test: 'deflator' | 'index' | 'put';
  index?: string;
  years: number;
  simulated: number;
  standardError: number;
  /** There is none, and no verdict, for a put with no exact price, such as one on a scenario file. */
  expected?: number;
}

export interface ScenarioTests {
  /** Null for one simulated draw, which shows nothing. */
  passed: boolean | null;
  /** How many standard errors a test may be out. */
  threshold: number;
  tests: ScenarioTest[];
  /** Neither is in a result of engine 2. */
  conclusive?: boolean;
  leakage?: Leakage;
}

const MARTINGALE_YEARS = [1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100];
const PUT_YEARS = [1, 5, 10, 20, 30];
/** The chance that a sound set fails any test. */
const FALSE_ALARM = 0.001;
/** A basis point of price, for the rounding in a file. */
const ROUNDING = 1e-4;
const MATERIAL = 0.01;
/** In plain valuations. */
const LEAKAGE_COST = 3;

export interface Evidence {
  readonly tests: ScenarioTests;
  readonly warnings: readonly string[];
}

type Probe = Measure & Pick<ScenarioTest, 'test' | 'index' | 'years'>;

function probesOf({ portfolio, market, scenarios }: BookBasis): Probe[] {
  const curve = curveFrom(market.curve);
  const horizon = portfolio.longestTermMonths;
  const terms = (years: readonly number[]) =>
    [...years.map((year) => 12 * year).filter((month) => month < horizon), horizon].map((month) => ({
      month,
      years: month / 12,
      discount: curve.discount(month / 12),
    }));
  const deflators = terms(MARTINGALE_YEARS).map(({ month, years, discount }): Probe => ({
    test: 'deflator',
    years,
    valueIn: (set, start) => set.deflators[start + month] / discount,
    exact: () => 1,
  }));
  const indices = market.indices.flatMap(({ name: index }, place) => [
    ...terms(MARTINGALE_YEARS).map(({ month, years }): Probe => ({
      test: 'index',
      index,
      years,
      valueIn: (set, start) => set.deflators[start + month] * growthOf(set, place, start, start + month),
      exact: () => 1,
    })),
    ...terms(PUT_YEARS).map(({ month, years, discount }): Probe => ({
      test: 'put',
      index,
      years,
      valueIn: (set, start) =>
        set.deflators[start + month] * Math.max(1 / discount - growthOf(set, place, start, start + month), 0),
      exact: () => ('reading' in scenarios ? null : exactPut(scenarios, place, index, curve, years)),
    })),
  ]);
  return [...deflators, ...indices];
}

/** Bonferroni's bound, on Student's distribution because there may be few replicates. */
function judgeOf({ scenarios }: BookBasis, tests: number) {
  const draws = scenarios.count / scenarios.drawSize;
  const threshold = draws < 2 ? 0 : studentQuantile(1 - FALSE_ALARM / 2 / tests, draws - 1);
  const verdict = (miss: number, standardError: number): Verdict => ({
    passed: Math.abs(miss) <= threshold * standardError + ROUNDING,
    conclusive: threshold * standardError + ROUNDING <= MATERIAL,
  });
  return { threshold, verdict: draws > 1 || 'reading' in scenarios ? verdict : undefined };
}

type Judge = ReturnType<typeof judgeOf>;

function probesPart(basis: BookBasis, probes: readonly Probe[], { verdict }: Judge) {
  const walk = { label: 'tests of scenarios', months: basis.portfolio.longestTermMonths, measures: probes };
  return drawsPart(basis, walk, (estimateOf) =>
    probes.map((probe): ScenarioTest => {
      const { test, index, years } = probe;
      const { mean: simulated, standardError, exact: expected } = estimateOf(probe);
      return {
        test,
        ...(index !== undefined && { index }),
        years,
        simulated,
        standardError,
        ...(expected !== null && verdict && { expected, ...verdict(simulated - expected, standardError) }),
      };
    }),
  );
}

function leakageOf(basis: LeakageBasis, series: LeakageTerms<Float64Array>, { verdict }: Judge): Leakage {
  const totalOf = (terms: readonly (keyof LeakageTerms)[], s: number): number =>
    terms.reduce((sum, term) => sum + series[term][s], 0);
  const leaks = series.accounts.map((_, s) => totalOf(PAID_OUT, s) - totalOf(PAID_IN, s));
  const means = mapValues(series, (values) => mean(values));
  const leak = estimateMean(leaks, basis.scenarios.drawSize);
  // Empty accounts that take no premiums can leak only what the insurer credits to them.
  const size = means.accounts + means.premiums || means.claims || 1;
  const [share, standardError] = [leak.mean / size, leak.standardError / size];
  return {
    rows: leakageBands(basis).flat().length,
    ...means,
    leak: share,
    standardError,
    ...verdict?.(share, standardError),
  };
}

/** The first band of the leakage test shares its shards, and so its scenarios, with the other tests. */
export function evidencePart(basis: LeakageBasis) {
  const probes = probesOf(basis);
  const judge = judgeOf(basis, probes.length);
  const draws = probesPart(basis, probes, judge);
  const bands = (): number[][] => leakageBands(basis);
  type Task = Parameters<typeof draws.compute>[0] & { readonly band: number };
  type Sums = { draws?: ReturnType<typeof draws.compute>; leakage: LeakageTerms<Float64Array> };
  const part: Part<Task, Sums, Evidence> = {
    plan: () =>
      bands().flatMap((rows, band) =>
        draws.plan().map((shard) => ({
          label: band === 0 ? shard.label : `${shard.label}, leakage band ${band + 1}`,
          work:
            shard.work +
            Math.ceil(
              (LEAKAGE_COST * rows.length * shard.task.scenarioCount * basis.portfolio.policyMonths) /
                basis.portfolio.policies,
            ),
          task: { ...shard.task, band },
          reads: [...shard.reads, ...bandReads(basis, rows)],
        })),
      ),
    compute({ band, ...range }, data) {
      const [chunks, books] = 'reading' in basis.scenarios ? [data[0], data.slice(1)] : [[], data];
      const { source } = scenariosOf(basis, marketOf(basis.market), range.firstScenario, chunks);
      const tile = { ...range, scenarios: keptBetweenTiles(source, basis) };
      return {
        draws: band === 0 ? draws.compute(range, [chunks]) : undefined,
        leakage: leakageTerms(basis, bandPolicies(bands()[band], books), tile),
      };
    },
    join(sink) {
      const [ofProbes, series] = [draws.join(sink), new ScenarioSeries<LeakageTerms<Float64Array>>()];
      return {
        async add(task, partial) {
          if (partial.draws) await ofProbes.add(task, partial.draws);
          series.add(task, partial.leakage);
        },
        finish: () =>
          evidenceOf(ofProbes.finish(), leakageOf(basis, series.finish(basis.scenarios.count), judge), judge),
      };
    },
  };
  return part;
}

function evidenceOf(tests: ScenarioTest[], leakage: Leakage, { threshold, verdict }: Judge): Evidence {
  const failed = tests.filter(({ passed }) => passed === false);
  const percent = (share: number): string => `${(100 * Math.abs(share)).toFixed(2)}%`;
  const leaks = leakage.passed === false;
  return {
    tests: {
      passed: verdict ? failed.length === 0 && !leaks : null,
      conclusive:
        verdict !== undefined && [...tests, leakage].every(({ conclusive }) => conclusive !== false),
      threshold,
      tests,
      leakage,
    },
    warnings: [
      ...(failed.length > 0 ? [warningOf(failed)] : []),
      ...(leaks
        ? [
            `The valuation fails its leakage test: the accounts pay out ${percent(leakage.leak)} ${leakage.leak > 0 ? 'more' : 'less'} than they hold and receive (standard error ${percent(leakage.standardError)}).`,
          ]
        : []),
    ],
  };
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
