import { NumericalError } from '#errors';
import { exp, expm1, log } from './elementary.js';

const { abs, sqrt } = Math;
const { MAX_VALUE } = Number;

/** (e^x − 1)/x, which is 1 at 0. */
export const exprel = (x: number): number => (x === 0 ? 1 : expm1(x) / x);

/** B(2k)/(2k·(2k − 1)) of Stirling's series, from k = 7 down. */
const STIRLING = [1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12];
const HALF_LOG_TWO_PI = 0.9189385332046728;

/** log Γ(x) for x above 0. */
export function logGamma(x: number): number {
  if (!(x > 0)) throw new NumericalError(`log-gamma needs a number above 0, not ${x}`);
  let product = 1;
  for (; x < 10; x++) product *= x;
  let series = 0;
  for (const coefficient of STIRLING) series = series / (x * x) + coefficient;
  return (x - 0.5) * log(x) - x + HALF_LOG_TWO_PI + series / x - log(product);
}

/** log K_order(x) for x above 0, by the trapezoid rule on ∫ e^(−x·cosh t)·cosh(order·t) dt, to about 1e-12. */
export function logBesselK(order: number, x: number): number {
  if (!(x > 0 && x <= MAX_VALUE)) throw new NumericalError(`Bessel's K needs a number above 0, not ${x}`);
  const v = abs(order);
  // The exponent v·t − x·cosh t peaks where sinh t = v/x, with this curvature.
  const curvature = sqrt(x * x + v * v);
  const peakAt = log((v + curvature) / x);
  const peak = v * peakAt - curvature;
  const step = 1 / sqrt(11 + 1.6 * curvature);
  const growth = exp(step);
  let sum = 1;
  for (let side = -1; side <= 1; side += 2) {
    let power = (v + curvature) / x;
    for (let j = 1, term = 1; term > 1e-15; j++) {
      power = side > 0 ? power * growth : power / growth;
      sum += term = exp(v * (peakAt + side * j * step) - (x * (power + 1 / power)) / 2 - peak);
    }
  }
  return peak + log((sum * step) / 2);
}

/** The chance that a chi-square variable exceeds x, for an even number of degrees of freedom. */
export function chiSquareTail(x: number, degrees: number): number {
  if (!(degrees > 0 && degrees % 2 === 0)) throw new RangeError(`${degrees} degrees of freedom are not even`);
  let sum = 0;
  for (let k = 1, term = exp(-x / 2); k <= degrees / 2; term *= x / (2 * k++)) sum += term;
  return sum;
}
