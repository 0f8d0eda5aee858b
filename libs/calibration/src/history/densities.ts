// The log densities of one step's return, each at many points.
import type { Strip } from '#market';
import { type Complex, complex, cos, exp, fft, log, logBesselK, logGamma, sin } from '#numerics';
import type { Values } from '../space.js';

const { abs, floor, max, PI, sqrt } = Math;

export const LOG_TWO_PI = 1.8378770664093453;

export interface NormalPart {
  readonly logWeight: number;
  readonly mean: number;
  readonly variance: number;
}

export function normalMixture(parts: readonly NormalPart[], points: Float64Array): Float64Array {
  const means = Float64Array.from(parts, ({ mean }) => mean);
  const spreads = Float64Array.from(parts, ({ variance }) => 0.5 / variance);
  const heights = Float64Array.from(parts, (part) => part.logWeight - (LOG_TWO_PI + log(part.variance)) / 2);
  const terms = new Float64Array(parts.length);
  return points.map((x) => {
    let largest = 0;
    for (let k = 0; k < terms.length; k++) {
      terms[k] = heights[k] - (x - means[k]) * (x - means[k]) * spreads[k];
      if (k === 0 || terms[k] > largest) largest = terms[k];
    }
    let sum = 0;
    for (let k = 0; k < terms.length; k++) if (terms[k] > largest - 36) sum += exp(terms[k] - largest);
    return largest + log(sum);
  });
}

/** A Poisson mixture of normals, with terms to spare for a crash that is many jumps deep. */
export function mertonDensity(
  { drift, sigma, lambda, jumpMean, jumpSd }: Values,
  step: number,
  points: Float64Array,
): Float64Array {
  const expected = lambda * step;
  const parts: NormalPart[] = [];
  for (
    let n = 0, logWeight = -expected;
    n < expected + 8 * sqrt(expected) + 20;
    logWeight += log(expected / ++n)
  )
    parts.push({
      logWeight,
      mean: drift * step + n * jumpMean,
      variance: sigma * sigma * step + n * jumpSd * jumpSd,
    });
  return normalMixture(parts, points);
}

/** The closed form of Madan, Carr and Chang (1998). It is finite at its peak only for a shape, step/ν, above 1/2. */
export function varianceGammaDensity(
  { drift, sigma, nu, theta }: Values,
  step: number,
  points: Float64Array,
): Float64Array {
  const shape = step / nu;
  const variance = sigma * sigma;
  const root = sqrt((2 * variance) / nu + theta * theta);
  const height = log(2 / sigma) - LOG_TWO_PI / 2 - shape * log(nu) - logGamma(shape);
  return points.map((point) => {
    const x = point - drift * step;
    const distance = max(abs(x), 1e-12 * sigma);
    return (
      height +
      (theta * x) / variance +
      (shape - 0.5) * log(distance / root) +
      logBesselK(shape - 0.5, (distance * root) / variance)
    );
  });
}

/** Set by the data alone, so that the likelihood is smooth in the parameters. */
export interface Lattice {
  readonly centre: number;
  readonly sd: number;
  /** The width that the lattice wraps around at. */
  readonly period: number;
  /** The least number of nodes in a standard deviation. */
  readonly resolution: number;
}

/** Beyond this many deviations, a density would drown in the transform's rounding unless it were tilted first. */
const TAIL = 6;

/** By Fourier inversion of the cumulant function of one step. */
export function fourierDensity(
  cumulant: (z: Complex) => Complex,
  strip: Strip,
  lattice: Lattice,
  points: Float64Array,
): Float64Array {
  const { centre, sd } = lattice;
  const tilts = [-1 / (sd - 2 / strip.lower), 0, 1 / (sd + 2 / strip.upper)];
  const tables: ((x: number) => number)[] = [];
  return points.map((x) => {
    const zone = x < centre - TAIL * sd ? 0 : x > centre + TAIL * sd ? 2 : 1;
    return (tables[zone] ??= tiltedTable(cumulant, tilts[zone], lattice))(x);
  });
}

function tiltedTable(
  cumulant: (z: Complex) => Complex,
  tilt: number,
  { centre, sd, period, resolution }: Lattice,
): (x: number) => number {
  let size = 2;
  while (size < (resolution * period) / sd) size *= 2;
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  const origin = centre - period / 2;
  const level = cumulant(complex(tilt)).re;
  for (let k = 0; k < size / 2; k++) {
    const u = (2 * PI * k) / period;
    const exponent = cumulant(complex(tilt, u));
    // A smooth cut-off keeps a sharp peak from ringing in the tails, and keeps the peak finite.
    const share = (4 * k * k) / (size * size);
    const logModulus = exponent.re - level - 36 * share * share * share * share;
    if (logModulus < -40) break;
    const modulus = ((k === 0 ? 1 : 2) * exp(logModulus)) / period;
    re[k] = modulus * cos(exponent.im - u * origin);
    im[k] = modulus * sin(exponent.im - u * origin);
  }
  fft(re, im);
  const mask = size - 1;
  return (x) => {
    const place = ((x - origin) * size) / period;
    const i = floor(place);
    const t = place - i;
    // Lagrange's cubic through the four nearest nodes.
    const outer = (t * (t - 1) * ((2 - t) * re[(i - 1) & mask] + (t + 1) * re[(i + 2) & mask])) / 6;
    const inner = ((t + 1) * (t - 2) * ((t - 1) * re[i & mask] - t * re[(i + 1) & mask])) / 2;
    return log(max(outer + inner, 1e-14 / sd)) + level - tilt * x;
  };
}
