import { NumericalError } from '#errors';
import {
  brentRoot,
  cAbs,
  cDiv,
  cExp,
  cMul,
  complex,
  cos,
  cScale,
  cSub,
  exp,
  normalQuantile,
  sin,
} from '#numerics';
import { slopeAt } from './cumulants.js';
import type { Levy } from './levy.js';

const { abs, max, min, sqrt } = Math;

/** A point of the quantile function: the increment x has the rank of the normal `shock`, and slope is dx/d shock. */
export interface Quantile {
  readonly x: number;
  readonly shock: number;
  readonly slope: number;
}

const BEND = Math.PI / 8;
const SPACING = 0.1;
const MOST_POINTS = 600;
const ROOT_TWO_PI = sqrt(2 * Math.PI);

/**
 * The nearer tail is (1/2πi)·∫ e^(K(z) − z·x)·dz/z, and the density the same without the 1/z. The contour is a hyperbola
 * through the saddle point, bent to where e^(−z·x) decays, so it keeps its relative accuracy far into the tails and
 * converges even where the density has a spike. The exponent must be analytic off the real line, and the strip finite.
 */
function quantileAt({ exponent, strip, cumulants }: Levy, step: number, x: number): Quantile {
  const side = x > cumulants[0] * step ? 1 : -1;
  const edge = side > 0 ? strip.upper : strip.lower;
  const slope = (c: number): number => slopeAt(exponent, c, 1e-9 * abs(edge - c));
  // The last two terms keep the crossing away from the pole at 0 and from the branch point.
  const descent = (c: number): number => step * slope(c) - x - 1 / c + 1 / (edge - c);
  const margin = edge * 1e-10;
  const crossing = brentRoot(descent, margin, edge - margin, abs(margin));
  const room = min(abs(crossing), abs(edge - crossing));
  const curvature = (step * (slope(crossing + room / 8) - slope(crossing - room / 8))) / (room / 4);
  const width = min(room, 2 / sqrt(abs(curvature)));
  const [along, across] = [Math.sign(x) * width * sin(BEND), width * cos(BEND)];

  let tail = 0;
  let density = 0;
  for (let j = 0; j < MOST_POINTS; j++) {
    const grown = exp((j + 0.5) * SPACING);
    const [cosh, sinh] = [(grown + 1 / grown) / 2, (grown - 1 / grown) / 2];
    const z = complex(crossing + along * (cosh - 1), across * sinh);
    const term = cMul(
      cExp(cSub(cScale(exponent(z), step), cScale(z, x))),
      complex(along * sinh, across * cosh),
    );
    const tailTerm = cDiv(term, z);
    tail += side * tailTerm.im;
    density += term.im;
    if (cAbs(tailTerm) <= 1e-12 * abs(tail)) {
      const chance = min(max((tail * SPACING) / Math.PI, 1e-300), 1 - 1e-16);
      const shock = -side * normalQuantile(chance);
      return { x, shock, slope: exp((-shock * shock) / 2) / ROOT_TWO_PI / ((density * SPACING) / Math.PI) };
    }
  }
  throw new NumericalError(`the distribution of a step's return did not converge at ${x}`);
}

/** The cubic through two points with their slopes, each limited so that it rises (Fritsch and Carlson, 1980). */
export function interpolate(low: Quantile, high: Quantile, shock: number): number {
  const [span, rise] = [high.shock - low.shock, high.x - low.x];
  if (!(span > 0)) return low.x;
  const limited = (slope: number): number => (slope > 0 ? min(slope * span, 3 * rise) : 0);
  const t = min(1, max(0, (shock - low.shock) / span));
  return (
    low.x +
    t * t * (3 - 2 * t) * rise +
    t * (1 - t) * ((1 - t) * limited(low.slope) - t * limited(high.slope))
  );
}

/** Rising points that cover shocks within ±`reach`, and between which `interpolate` is good to 1e-5 of a deviation. */
export function incrementQuantiles(levy: Levy, step: number, reach: number): Quantile[] {
  const deviation = sqrt(levy.cumulants[1] * step);
  const tolerance = 1e-5 * deviation;
  // A spike or an atom can only be at 0, where the contour has no side to bend to.
  const at = (x: number): Quantile => quantileAt(levy, step, x === 0 ? tolerance / 1000 : x);
  const outwards = (direction: number): Quantile[] => {
    const points: Quantile[] = [];
    let distance = deviation / 2;
    do {
      points.push(at(levy.cumulants[0] * step + direction * distance));
      distance *= 1.5;
    } while (direction * points[points.length - 1].shock < reach);
    return points;
  };
  const coarse = [...outwards(-1).reverse(), ...outwards(1)];
  const points = [coarse[0]];
  const refine = (low: Quantile, high: Quantile): void => {
    // Where the density is all but 0, x is ill-determined by the shock and there is no chance to misplace.
    const resolved = high.x - low.x <= tolerance || high.shock - low.shock < 1e-3;
    if (!resolved && high.shock > -reach && low.shock < reach) {
      const middle = at((low.x + high.x) / 2);
      // Far in a tail, an error matters in proportion to its small chance.
      const allowed = tolerance * exp(min(6, (middle.shock * middle.shock) / 8));
      const missed = abs(interpolate(low, high, middle.shock) - middle.x) > allowed;
      if (missed || high.shock - low.shock > 1) {
        refine(low, middle);
        refine(middle, high);
        return;
      }
      points.push(middle);
    }
    points.push(high);
  };
  for (let i = 1; i < coarse.length; i++) refine(coarse[i - 1], coarse[i]);
  return points;
}
