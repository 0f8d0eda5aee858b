// VaR and CTE, with intervals that take in every source of error.
import { brentRoot, estimateMean, mean, normalCdf, quantile, studentQuantile, tailRisk } from '#numerics';
import { normalDensity } from '#pricing';
import { mapValues } from '../common/records.js';
import type { Estimate } from './basis.js';
import type { Errors, Loss } from './figures.js';

export const CONFIDENCE = 0.95;
const BINS = 50;
/** Beyond this many standard deviations a normal tail is nothing. */
const REACH = 8;

type Measure = 'var' | 'cte';

/** A full revaluation less the proxy, and the variance that its inner scenarios give it. */
export interface Residual {
  readonly residual: number;
  readonly variance: number;
}

interface Measured {
  readonly value: number;
  readonly errors: Errors;
  /** The degrees of freedom of the errors other than the outer one. */
  readonly freedom: number;
}

export const quadrature = (...errors: number[]): number =>
  Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0));

export const intervalOf = (value: number, error: number, freedom: number): [number, number] => {
  const half = studentQuantile((1 + CONFIDENCE) / 2, Math.max(1, freedom)) * error;
  return [value - half, value + half];
};

/** The measures of the losses plus independent normal noise. Noise fattens a tail, whatever its mean. */
export function withNoise(sorted: Float64Array, level: number, deviation: number): Record<Measure, number> {
  const plain = quantile(sorted, level);
  if (!(deviation > 1e-9 * Math.abs(plain))) return tailRisk(sorted, [level])[0];
  const reach = REACH * deviation;
  const near = sorted.subarray(sorted.findIndex((loss) => loss >= plain - 2 * reach));
  const meanOver = (threshold: number, of: (z: number) => number): number =>
    near.reduce((sum, loss) => sum + of((loss - threshold) / deviation), 0) / sorted.length;
  // Where no loss is near, the share beyond is level with its aim; the hair keeps the root on the VaR's side of that gap.
  const excess = (threshold: number): number => meanOver(threshold, normalCdf) - (1 - level) * (1 + 1e-9);
  const threshold = brentRoot(excess, plain - reach, plain + reach, 1e-9 * deviation);
  const beyond = deviation * meanOver(threshold, (z) => normalDensity(z) + z * normalCdf(z));
  return { var: threshold, cte: threshold + beyond / (1 - level) };
}

/** The mean of some residuals, with the parts of its error, and their scatter once their inner noise is taken out. */
function summaryOf(residuals: readonly Residual[]) {
  const { mean: shift, standardError } = estimateMean(Float64Array.from(residuals, (each) => each.residual));
  const { length } = residuals;
  const noise = mean(residuals.map(({ variance }) => variance));
  const scatter = Math.sqrt(Math.max(0, length * standardError * standardError - noise));
  const [inner, proxy] = [Math.sqrt(noise / length), scatter / Math.sqrt(length)];
  return { shift, scatter, inner, proxy, freedom: length - 1 };
}

function histogramOf(sorted: Float64Array): Loss['histogram'] {
  const [low, high] = [quantile(sorted, 0.0005), quantile(sorted, 0.9995)];
  const width = (high - low) / BINS || 1;
  const counts = Array<number>(BINS).fill(0);
  for (const loss of sorted) counts[Math.min(BINS - 1, Math.max(0, Math.floor((loss - low) / width)))]++;
  return { middles: counts.map((_, bin) => low + (bin + 0.5) * width), counts };
}

/**
 * Welch and Satterthwaite's degrees of freedom for the whole error. The outer one is read from about 4·√n spacings of the
 * losses, where n lie beyond the VaR, and so has about 2·√n.
 */
function freedomOf({ errors: { outer, inner, proxy }, freedom }: Measured, inTail: number): number {
  const [sampling, rest] = [outer * outer, inner * inner + proxy * proxy];
  const share = sampling / (sampling + rest) || 0;
  return Math.floor(1 / ((share * share) / (2 * Math.sqrt(inTail)) + ((1 - share) * (1 - share)) / freedom));
}

function lossOf(
  sorted: Float64Array,
  levels: readonly number[],
  average: Estimate,
  measure: (level: number, which: Measure, plain: number, outer: number) => Measured,
): Loss {
  const tails = tailRisk(sorted, levels);
  const byLevel = (which: Measure): Record<string, Measured> =>
    Object.fromEntries(
      levels.map((level, i) => [level, measure(level, which, tails[i][which], tails[i][`${which}Error`])]),
    );
  const measured = { var: byLevel('var'), cte: byLevel('cte') };
  const each = <Value>(of: (one: Measured, level: string) => Value) =>
    mapValues(measured, (all) => mapValues(all, of));
  const errorOf = ({ errors: { outer, inner, proxy } }: Measured): number => quadrature(outer, inner, proxy);
  return {
    mean: average.mean,
    ...each(({ value }) => value),
    standardErrors: { mean: average.standardError, ...each(errorOf) },
    confidence: each((one, level) =>
      intervalOf(one.value, errorOf(one), freedomOf(one, (1 - Number(level)) * sorted.length)),
    ),
    errors: each(({ errors }) => errors),
    histogram: histogramOf(sorted),
  };
}

/**
 * The proxy's measure, plus the mean residual of the scenarios at the VaR or beyond it, plus what the residuals' scatter
 * adds to the tail. That last is an approximation, so half of it counts as error.
 */
export function correctedLoss(
  losses: Float64Array,
  levels: readonly number[],
  opening: Estimate,
  residualsOf: (role: 'at' | 'beyond' | 'likely', level?: number) => Residual[],
): Loss {
  const sorted = losses.toSorted();
  const [plainMean, likely] = [estimateMean(losses), summaryOf(residualsOf('likely'))];
  const average = {
    mean: plainMean.mean + likely.shift,
    standardError: quadrature(plainMean.standardError, likely.inner, likely.proxy, opening.standardError),
  };
  return lossOf(sorted, levels, average, (level, which, plain, outer) => {
    const at = summaryOf(residualsOf('at', level));
    const own = which === 'var' ? at : summaryOf(residualsOf('beyond', level));
    const fattening = withNoise(sorted, level, at.scatter)[which] - plain;
    const inner = quadrature(own.inner, opening.standardError);
    return {
      value: plain + own.shift + fattening,
      errors: { outer, inner, proxy: quadrature(own.proxy, fattening / 2) },
      freedom: own.freedom,
    };
  });
}

/**
 * Plain nesting, whose inner noise biases both measures upwards. The bias is not taken off, but counts as error: it is
 * about what the same noise would add again. `noiseAt` is the noise's standard deviation in the scenarios around a VaR.
 */
export function nestedLoss(
  losses: Float64Array,
  levels: readonly number[],
  opening: Estimate,
  noiseAt: (level: number) => number,
): Loss {
  const sorted = losses.toSorted();
  const plainMean = estimateMean(losses);
  const average = { ...plainMean, standardError: quadrature(plainMean.standardError, opening.standardError) };
  return lossOf(sorted, levels, average, (level, which, plain, outer) => {
    const bias = withNoise(sorted, level, noiseAt(level))[which] - plain;
    return {
      value: plain,
      errors: { outer, inner: quadrature(bias, opening.standardError), proxy: 0 },
      freedom: Math.round((1 - level) * losses.length) - 1,
    };
  });
}
