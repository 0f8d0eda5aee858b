import { NumericalError } from '#errors';
import { expm1, log } from './elementary.js';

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
