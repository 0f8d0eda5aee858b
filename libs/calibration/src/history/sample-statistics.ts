import { chiSquareTail, mean } from '#numerics';
import type { Moments, SampleReport, Test } from '../figures.js';

const LAGS = 12;
const BINS = 60;
const QQ_BODY = 80;
const QQ_TAIL = 10;

/** With the divisor n, as maximum likelihood has it. */
export function momentsOf(returns: readonly number[]): Moments {
  const centre = mean(returns);
  const squares = returns.map((x) => (x - centre) * (x - centre));
  const variance = mean(squares);
  const sd = Math.sqrt(variance);
  return {
    mean: centre,
    sd,
    skewness: mean(squares.map((square, i) => square * (returns[i] - centre))) / (variance * sd),
    excessKurtosis: mean(squares.map((square) => square * square)) / (variance * variance) - 3,
  };
}

export function extremes(values: ArrayLike<number>): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++)
    [least, most] = [Math.min(least, values[i]), Math.max(most, values[i])];
  return [least, most];
}

function autocorrelations(series: readonly number[]): number[] {
  const centre = mean(series);
  const covariance = (lag: number): number =>
    series.reduce((sum, x, i) => (i < lag ? sum : sum + (x - centre) * (series[i - lag] - centre)), 0);
  const variance = covariance(0);
  return Array.from({ length: LAGS }, (_, i) => (variance > 0 ? covariance(i + 1) / variance : 0));
}

const chiSquare = (statistic: number, degrees: number): Test => ({
  statistic,
  pValue: chiSquareTail(statistic, degrees),
});

const ljungBox = (correlations: readonly number[], n: number): Test =>
  chiSquare(n * (n + 2) * correlations.reduce((sum, r, i) => sum + (r * r) / (n - i - 1), 0), LAGS);

/** Every one of the most extreme returns, and an even choice of the others. */
export function qqOf(returns: readonly number[]): SampleReport['qq'] {
  const sorted = Float64Array.from(returns).sort();
  const n = sorted.length;
  const stride = Math.ceil(n / QQ_BODY);
  const ranks = [...sorted.keys()].filter((i) => i < QQ_TAIL || i >= n - QQ_TAIL || i % stride === 0);
  return { probabilities: ranks.map((i) => (i + 0.5) / n), quantiles: ranks.map((i) => sorted[i]) };
}

export function histogramOf(returns: readonly number[]): SampleReport['histogram'] {
  const [least, most] = extremes(returns);
  const width = (most - least) / BINS;
  const counts = new Array<number>(BINS).fill(0);
  for (const x of returns) counts[Math.min(BINS - 1, Math.floor((x - least) / width))]++;
  return {
    centres: counts.map((_, i) => least + (i + 0.5) * width),
    density: counts.map((count) => count / (returns.length * width)),
  };
}

export function describeReturns(
  returns: readonly number[],
): Pick<SampleReport, 'moments' | 'tests' | 'autocorrelations' | 'qq' | 'histogram'> {
  const n = returns.length;
  const moments = momentsOf(returns);
  const { skewness, excessKurtosis } = moments;
  const plain = autocorrelations(returns);
  const squared = autocorrelations(returns.map((x) => (x - moments.mean) * (x - moments.mean)));
  return {
    moments,
    tests: {
      jarqueBera: chiSquare((n / 6) * (skewness * skewness + (excessKurtosis * excessKurtosis) / 4), 2),
      ljungBox: ljungBox(plain, n),
      ljungBoxSquared: ljungBox(squared, n),
    },
    autocorrelations: { returns: plain, squared },
    qq: qqOf(returns),
    histogram: histogramOf(returns),
  };
}
