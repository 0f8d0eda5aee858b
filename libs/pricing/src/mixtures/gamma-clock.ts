import { exp, expm1, log, log1p } from '#numerics';
import type { Lognormal } from './lognormal.js';

/** Variance gamma, as Brownian motion with drift θ that is read at a gamma time of mean `years` and variance ν·`years`. */
export function gammaClock(
  { sigma, nu, theta }: { sigma: number; nu: number; theta: number },
  years: number,
  step: number,
): Lognormal[] {
  const variance = sigma * sigma;
  if (nu === 0) return [{ weight: 1, shift: 0, variance: variance * years }];
  const shape = years / nu;
  const growth = theta + variance / 2;
  const compensator = shape * log1p(-nu * growth);
  const width = Math.min(1, 1 / Math.sqrt(shape));
  const parts: Lognormal[] = [];
  // The clock is years·e^x, with x = width·(t + 1 − e^(−t)), so that the density's spike at 0 decays doubly exponentially.
  for (let i = -Math.ceil(log(50 + 50 / shape) / step); i * step < 12 + log1p(1 / shape); i++) {
    const x = width * (i * step - expm1(-i * step));
    const weight = exp(shape * (x - expm1(x))) * (1 + exp(-i * step));
    const clock = years * exp(x);
    if (weight > 1e-25)
      parts.push({ weight, shift: compensator + growth * clock, variance: variance * clock });
  }
  const total = parts.reduce((sum, { weight }) => sum + weight, 0);
  return parts.map((part) => ({ ...part, weight: part.weight / total }));
}
