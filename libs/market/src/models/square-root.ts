import {
  atan2,
  cAbs,
  cAdd,
  cDiv,
  cExp,
  cExprel,
  cLog,
  cLogrel,
  cMul,
  type Complex,
  complex,
  cScale,
  cSqrt,
  cSub,
  exprel,
  log,
  log1p,
} from '#numerics';
import type { Strip } from './model.js';

/** dv = κ·(θ − v)·dt + ξ·√v·dW, from v0. */
export interface SquareRoot {
  readonly v0: number;
  readonly kappa: number;
  readonly theta: number;
  readonly xi: number;
}

/** E[∫v] over the first year. */
export const firstYearMean = ({ v0, kappa, theta }: SquareRoot): number =>
  theta + (v0 - theta) * exprel(-kappa);

/**
 * v0·B + κ·θ·∫B, where B′ = w − b·B + ξ²·B²/2 from B = 0. With b = κ it is log E[exp(w·∫v)].
 * With d² = b² − 2ξ²·w and g = (b − d)/(b + d), the principal logarithm is the right one while |g·e^(−d·t)| ≤ 1.
 */
export function squareRootTransform(
  { v0, kappa, theta, xi }: SquareRoot,
  w: Complex,
  b: Complex,
  years: number,
): Complex {
  if (w.re === 0 && w.im === 0) return complex(0);
  const xi2 = xi * xi;
  const d = cSqrt(cSub(cMul(b, b), cScale(w, 2 * xi2)));
  const [sum, difference] = [cAdd(b, d), cSub(b, d)];
  const decayed = (root: Complex, t: number): Complex => cScale(cExprel(cScale(root, -t)), t);
  /** ∫B up to t, by either root; no ξ divides it. */
  const integral = (root: Complex, t: number): Complex => {
    const limit = cDiv(cScale(w, 2), cAdd(b, root));
    const h = decayed(root, t);
    return cMul(limit, cScale(cMul(h, cLogrel(cScale(cMul(limit, h), xi2 / 2))), -1, t));
  };

  const plain = cAbs(sum) >= cAbs(difference);
  const exactSum = plain ? sum : cDiv(cScale(w, 2 * xi2), difference);
  const denominator = (t: number): Complex =>
    cAdd(cExp(cScale(d, -t)), cScale(cMul(exactSum, decayed(d, t)), 0.5));
  const fromStart = cScale(cDiv(cMul(w, decayed(d, years)), denominator(years)), v0);
  if (kappa * theta === 0) return fromStart;
  if (plain) return cAdd(fromStart, cScale(integral(d, years), kappa * theta));

  // |g| is above 1: the other root serves until |g·e^(−d·t)| has fallen to 1.
  const turn = Math.min(years, Math.max(0, log(cAbs(difference) / cAbs(exactSum))) / d.re || 0);
  const growth = cLog(cDiv(denominator(years), denominator(turn)));
  const rest = cScale(cSub(cScale(difference, years - turn), cScale(growth, 2)), 1 / xi2);
  return cAdd(fromStart, cScale(cAdd(integral(cScale(d, -1), turn), rest), kappa * theta));
}

/** The term at which the transform becomes infinite, for real w and b. */
export function explosionTime(xi: number, w: number, b: number): number {
  if (w <= 0 || xi === 0) return Infinity;
  const square = b * b - 2 * xi * xi * w;
  const d = Math.sqrt(Math.abs(square));
  if (square < 0) return (2 * atan2(d, -b)) / d;
  if (b > 0) return Infinity;
  return d === 0 ? -2 / b : log1p((d * (d - b)) / (xi * xi * w)) / d;
}

/** Beyond this an end of a strip is as good as infinite. */
const FAR = 1e12;

/** The interval around [0, 1] in which `finite` holds, by bisection. */
export function stripWhere(finite: (z: number) => boolean): Strip {
  const edge = (inside: number, direction: number): number => {
    let outside = inside + direction;
    for (; finite(outside); outside *= 2) {
      if (Math.abs(outside) > FAR) return direction * Infinity;
      inside = outside;
    }
    for (let i = 0; i < 60; i++) {
      const middle = (inside + outside) / 2;
      if (finite(middle)) inside = middle;
      else outside = middle;
    }
    return inside;
  };
  return { lower: edge(0, -1), upper: edge(1, 1) };
}
