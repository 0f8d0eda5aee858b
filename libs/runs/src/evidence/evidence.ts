// Tests that a run's scenarios are market-consistent: deflated prices are martingales, and puts have their exact prices.
import { curveFrom } from '#market';
import { studentQuantile } from '#numerics';
import type { BookBasis } from '../book/basis.js';
import { exactPut } from '../market/exact-put.js';
import { drawsPart, growthOf, type Measure } from '../tiles/draws.js';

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

export function evidencePart(basis: BookBasis) {
  const { portfolio, scenarios } = basis;
  const probes = probesOf(basis);
  const walk = { label: 'tests of scenarios', months: portfolio.longestTermMonths, measures: probes };
  return drawsPart(basis, walk, (estimateOf): Evidence => {
    const draws = scenarios.count / scenarios.drawSize;
    const testable = draws > 1 || 'reading' in scenarios;
    // Bonferroni's bound, on Student's distribution because there may be few replicates.
    const threshold = draws < 2 ? 0 : studentQuantile(1 - FALSE_ALARM / 2 / probes.length, draws - 1);
    const tests = probes.map((probe): ScenarioTest => {
      const { test, index, years } = probe;
      const { mean: simulated, standardError, exact: expected } = estimateOf(probe);
      return {
        test,
        ...(index !== undefined && { index }),
        years,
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
  });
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
