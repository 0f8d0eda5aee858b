import { mean } from '#numerics';
import { type Benchmark, printTable } from './benchmark.js';
import { coverage, COVERAGE_CASES } from './coverage-study.js';

const SAMPLES = 100;
const CONFIDENCE = 0.95;
/** Four standard errors of a share, since about ninety are checked. */
const LEAST = CONFIDENCE - 4 * Math.sqrt((CONFIDENCE * (1 - CONFIDENCE)) / SAMPLES);

const percent = (share: number): string => `${Math.round(100 * share)}%`;

export default {
  name: 'coverage',
  description: `how often a calibration's 95% intervals hold the true parameters, in ${SAMPLES} samples`,
  run() {
    const results = COVERAGE_CASES.map((study) => {
      const shares = Object.entries(coverage(study, SAMPLES, CONFIDENCE)).sort(([, a], [, b]) => a - b);
      return {
        name: study.name,
        average: mean(shares.map(([, share]) => share)),
        parameter: shares[0][0],
        least: shares[0][1],
      };
    });
    printTable([
      ['Data and model', 'Mean', 'Least', 'For'],
      ...results.map(({ name, average, least, parameter }) => [
        name,
        percent(average),
        percent(least),
        parameter,
      ]),
    ]);
    return results
      .filter(({ least }) => least < LEAST)
      .map(({ name, parameter, least }) => `${name}: ${parameter} is covered ${percent(least)} of the time`);
  },
} satisfies Benchmark;
