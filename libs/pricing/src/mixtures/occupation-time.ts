import { exp, log, logGamma } from '#numerics';
import { type Lognormal, unitInterval } from './lognormal.js';

export interface Regime {
  readonly sigma: number;
  readonly leaveRate: number;
  readonly rate: number;
}

/**
 * The density of spending u in the first regime and v in the other, which are left at rates a and b:
 * e^(−au − bv) · a · Σ (abuv)^n / n!² · (1 + bu / (n + 1)). The two parts end in the other regime and in the first.
 */
function density(a: number, b: number, u: number, v: number): number {
  const y = a * b * u * v;
  // Summed outward from the largest term, so that nothing overflows.
  const peak = Math.floor(Math.sqrt(y));
  const ends = (n: number): number => 1 + (b * u) / (n + 1);
  let sum = ends(peak);
  for (let n = peak + 1, term = 1; (term *= y / (n * n)) > 1e-18; n++) sum += term * ends(n);
  for (let n = peak, term = 1; n > 0 && (term *= (n * n) / y) > 1e-18; n--) sum += term * ends(n - 1);
  return a * sum * exp((peak > 0 ? peak * log(y) - 2 * logGamma(peak + 1) : 0) - a * u - b * v);
}

/** Two regimes, by the time spent in the one that the chain starts in. `discount` is the price of a bond to that date. */
export function occupationTime(
  first: Regime,
  other: Regime,
  years: number,
  discount: number,
  step: number,
): Lognormal[] {
  const part = (chance: number, u: number, v: number): Lognormal => {
    const shift = first.rate * u + other.rate * v + log(discount);
    const variance = first.sigma * first.sigma * u + other.sigma * other.sigma * v;
    return { weight: chance * exp(-shift), shift, variance };
  };
  return [
    part(exp(-first.leaveRate * years), years, 0),
    ...unitInterval(step).map(({ x, rest, weight }) => {
      const [u, v] = [x * years, rest * years];
      return part(weight * years * density(first.leaveRate, other.leaveRate, u, v), u, v);
    }),
  ];
}
