import { NumericalError } from '#errors';
import { exp, expm1 } from '#numerics';
import { type Covered, Row } from '../covered.js';
import { coverMixture, type Lognormal } from './lognormal.js';

/** Jumps whose logs are normal. Merton's model has one such stream, and the two-point model two of no variance. */
export interface Jumps {
  readonly intensity: number;
  readonly mean: number;
  readonly variance: number;
}

export interface JumpDiffusion {
  readonly sigma: number;
  readonly jumps: readonly Jumps[];
}

const MOST_TERMS = 2e6;

/** Built outward from the likeliest count, because e^(−mean) underflows. */
function poisson(mean: number): { count: number; chance: number }[] {
  const mode = Math.floor(mean);
  const terms = [{ count: mode, chance: 1 }];
  for (let count = mode + 1, chance = 1; (chance *= mean / count) > 1e-20; count++)
    terms.push({ count, chance });
  for (let count = mode, chance = 1; count > 0 && (chance *= count / mean) > 1e-20;)
    terms.push({ count: --count, chance });
  const total = terms.reduce((sum, { chance }) => sum + chance, 0);
  return terms.map(({ count, chance }) => ({ count, chance: chance / total }));
}

function series({ sigma, jumps }: JumpDiffusion, years: number): Lognormal[] {
  let parts: Lognormal[] = [{ weight: 1, shift: 0, variance: sigma * sigma * years }];
  for (const { intensity, mean, variance } of jumps) {
    const expected = intensity * years;
    if (parts.length * 20 * Math.sqrt(expected) > MOST_TERMS)
      throw new NumericalError(`the series over ${expected} expected jumps has too many terms`);
    const size = mean + variance / 2;
    const counts = poisson(expected);
    parts = parts.flatMap((part) =>
      counts.map(({ count, chance }) => ({
        weight: part.weight * chance,
        shift: part.shift + count * size - expected * expm1(size),
        variance: part.variance + count * variance,
      })),
    );
  }
  return parts;
}

/**
 * Merton's series, or Argesanu's double series, with a ratio for each of `measures`:
 * (σ²·Δ + Σ λ·E[(V(S·J) − V(S))(J − 1)] / S) / (σ² + Σ λ·E[(J − 1)²]).
 */
export function coverJumpDiffusion(
  model: JumpDiffusion,
  years: number,
  logStrikes: Float64Array,
  measures: readonly JumpDiffusion[],
): Covered {
  const parts = series(model, years);
  const covered = coverMixture(parts, logStrikes);
  const jumped = (size: number, extra: number): Float64Array =>
    coverMixture(
      parts.map(({ weight, shift, variance }) => ({
        weight,
        shift: shift + size,
        variance: variance + extra,
      })),
      logStrikes,
    )[Row.value];

  const ratios = measures.map(({ sigma, jumps }) => {
    let risk = sigma * sigma;
    const covariance = covered[Row.delta].map((delta) => risk * delta);
    for (const { intensity, mean, variance } of jumps) {
      const size = mean + variance / 2;
      const [tilted, plain] = [jumped(size + variance, variance), jumped(size, variance)];
      covered[Row.value].forEach((value, i) => {
        covariance[i] += intensity * (exp(size) * tilted[i] - plain[i] - expm1(size) * value);
      });
      risk += intensity * (expm1(2 * size + variance) - 2 * expm1(size));
    }
    return risk > 0 ? covariance.map((value) => value / risk) : covered[Row.delta];
  });
  return [...covered, ...ratios];
}
