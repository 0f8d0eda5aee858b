import type { Complex } from '#numerics';

/** What a variance-optimal ratio multiplies the transform by, where delta multiplies it by z. B(0) = 0, B(1) = 1. */
export interface HedgeWeight {
  at(z: Complex): Complex;
  /** Where it is finite on the real line. */
  readonly lower: number;
  readonly upper: number;
}

/** The law of X, the log of the index over its forward at one date. */
export interface Transform {
  /** K(z) = log E[e^(zX)], so that K(0) = K(1) = 0. */
  cumulant(z: Complex): Complex;
  /** K is finite between these. */
  readonly lower: number;
  readonly upper: number;
  /**
   * Given where |E[e^(zX)]| may fall and rise again along a vertical line, as it does with jumps of nearly one size:
   * the variance of an independent normal part of X, which bounds it.
   */
  readonly normalVariance?: number;
  /** How far from the vertical a contour may lean. K is analytic and tame within twice this angle. */
  readonly lean?: number;
}

/** c(k) = (1/2πi) ∫ e^(K(z) + (1 − z)k) / (z(1 − z)) dz, upward through z = 1/2, and the same for its derivatives. */
export interface Integral {
  readonly transform: Transform;
  /** 1 for the value alone; otherwise `Row.ratio` and one more for each weight. */
  readonly rows: number;
  readonly weights: readonly HedgeWeight[];
  /** In units of e^(k/2). */
  readonly tolerance: number;
  /** About that of X. */
  readonly deviation: number;
}

/** Appends, for each row, (re + i·im) times what the row multiplies e^(K(z) + (1 − z)k) by. */
export function pushFactors(
  { rows, weights }: Integral,
  z: Complex,
  re: number,
  im: number,
  to: number[],
): void {
  const payoffRe = z.re * (1 - z.re) + z.im * z.im;
  const payoffIm = z.im * (1 - 2 * z.re);
  const norm = payoffRe * payoffRe + payoffIm * payoffIm;
  const valueRe = (re * payoffRe + im * payoffIm) / norm;
  const valueIm = (im * payoffRe - re * payoffIm) / norm;
  to.push(valueRe, valueIm);
  if (rows === 1) return;
  to.push(valueRe * z.re - valueIm * z.im, valueRe * z.im + valueIm * z.re, re, im);
  for (const weight of weights) {
    const b = weight.at(z);
    to.push(valueRe * b.re - valueIm * b.im, valueRe * b.im + valueIm * b.re);
  }
}
