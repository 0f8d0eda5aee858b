// Weighted least squares on monomials that are chosen one at a time, after Krah, Nikolić and Korn (2018).
import { log } from './elementary.js';

/** Plain JSON. Each variable enters as (x − centre) / halfRange. */
export interface Polynomial {
  readonly centres: readonly number[];
  readonly halfRanges: readonly number[];
  /** Each lists its variables, one for each power: [0, 0, 2] is x₀²·x₂, and [] is the constant. */
  readonly terms: readonly (readonly number[])[];
  readonly coefficients: readonly number[];
  /** The columns of R, to its diagonal, where the weighted terms at the fitting points are Q·R. */
  readonly triangle: readonly (readonly number[])[];
  /** Among the fitting points. To go beyond it is to extrapolate. */
  readonly greatestLeverage: number;
}

export interface Observations {
  readonly points: readonly (readonly number[])[];
  readonly values: readonly number[];
  readonly weights: readonly number[];
}

const MOST_DEGREE = 8;
/** A term is a combination of those already chosen if they leave less than this of its sum of squares. */
const COLLINEAR = 1e-10;
/** What is left of the values' sum of squares once they are fitted exactly. */
const ROUNDING = 1e-24;

interface Candidate {
  readonly term: readonly number[];
  /** What the chosen terms leave of it, and its part along each of them. */
  readonly rest: Float64Array;
  readonly along: number[];
  readonly squares: number;
}

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Takes from `vector` its part along a unit vector, and gives that part's length. */
function takeOut(vector: Float64Array, unit: Float64Array): number {
  const along = dot(vector, unit);
  for (let i = 0; i < vector.length; i++) vector[i] -= along * unit[i];
  return along;
}

type Scaling = Pick<Polynomial, 'centres' | 'halfRanges'>;

const scaled = ({ centres, halfRanges }: Scaling, point: readonly number[]): number[] =>
  point.map((x, k) => halfRanges[k] && (x - centres[k]) / halfRanges[k]);

function monomial(term: readonly number[], point: readonly number[]): number {
  let product = 1;
  for (const k of term) product *= point[k];
  return product;
}

export function termsAt(polynomial: Scaling & Pick<Polynomial, 'terms'>, point: readonly number[]): number[] {
  const within = scaled(polynomial, point);
  return polynomial.terms.map((term) => monomial(term, within));
}

export const polynomialAt = (polynomial: Polynomial, point: readonly number[]): number =>
  dot(polynomial.coefficients, termsAt(polynomial, point));

/** The variance of the fit where its terms have these values, for noise of variance 1 / weight in the data. */
export function leverageOf({ triangle }: Pick<Polynomial, 'triangle'>, terms: readonly number[]): number {
  const solved: number[] = [];
  triangle.forEach((column, i) => solved.push((terms[i] - dot(solved, column)) / column[i]));
  return dot(solved, solved);
}

function scalingOf(points: Observations['points']): Scaling {
  const ends = points[0].map((_, k) => [
    points.reduce((least, point) => Math.min(least, point[k]), Infinity),
    points.reduce((most, point) => Math.max(most, point[k]), -Infinity),
  ]);
  return {
    centres: ends.map(([low, high]) => (low + high) / 2),
    // A variable that moves only by rounding error is a constant.
    halfRanges: ends.map(([low, high]) => (high - low > 1e-12 ? (high - low) / 2 : 0)),
  };
}

/**
 * Starts from the constant and the linear terms. A term can be added once each that divides it is in. The one that most
 * lowers the leave-one-out residuals is added, for as long as that gain passes Schwarz's criterion. Plain residuals would
 * admit terms that only pass through a few far points.
 */
export function fitPolynomial({ points, values, weights }: Observations, mostTerms: number): Polynomial {
  const scaling = scalingOf(points);
  const within = points.map((point) => scaled(scaling, point));
  const variables = [...scaling.halfRanges.keys()].filter((k) => scaling.halfRanges[k] > 0);
  const roots = Float64Array.from(weights, Math.sqrt);
  const residuals = roots.map((root, i) => root * values[i]);
  /** One less each point's leverage. */
  const unleveraged = roots.map(() => 1);
  const negligible = ROUNDING * dot(residuals, residuals);
  const [units, explained]: [Float64Array[], number[]] = [[], []];
  const [terms, triangle]: [(readonly number[])[], number[][]] = [[], []];
  const [candidates, offered] = [new Map<string, Candidate>(), new Set<string>()];

  function offer(term: readonly number[]): void {
    if (term.length > MOST_DEGREE || offered.has(term.join())) return;
    offered.add(term.join());
    const rest = roots.map((root, i) => root * monomial(term, within[i]));
    const squares = dot(rest, rest);
    candidates.set(term.join(), { term, rest, squares, along: units.map((unit) => takeOut(rest, unit)) });
  }
  /** The sum of the squares of the leave-one-out residuals, were it added. */
  function errorWith({ rest, squares }: Candidate): number {
    const left = dot(rest, rest);
    if (!(left > COLLINEAR * squares)) return Infinity;
    const slope = dot(rest, residuals) / left;
    let sum = 0;
    for (let i = 0; i < rest.length; i++) {
      const error = (residuals[i] - slope * rest[i]) / (unleveraged[i] - (rest[i] * rest[i]) / left);
      sum += error * error;
    }
    return sum;
  }
  function choose({ term, rest, along }: Candidate): void {
    const length = Math.sqrt(dot(rest, rest));
    const unit = rest.map((value) => value / length);
    candidates.delete(term.join());
    for (const other of candidates.values()) other.along.push(takeOut(other.rest, unit));
    units.push(unit);
    terms.push(term);
    triangle.push([...along, length]);
    explained.push(takeOut(residuals, unit));
    unit.forEach((value, i) => (unleveraged[i] -= value * value));
    const isIn = (other: readonly number[]): boolean =>
      offered.has(other.join()) && !candidates.has(other.join());
    for (const k of variables) {
      const next = [...term, k].sort((a, b) => a - b);
      if (next.every((_, i) => isIn(next.toSpliced(i, 1)))) offer(next);
    }
    // An even function has no odd powers to lead the way.
    if (term.length > 0 && term.every((k) => k === term[0])) offer([...term, term[0], term[0]]);
  }

  offer([]);
  let error = Infinity;
  for (const key of ['', ...variables.map(String)]) {
    const candidate = candidates.get(key) as Candidate;
    const after = errorWith(candidate);
    if (after === Infinity) continue;
    choose(candidate);
    error = after;
  }
  while (terms.length < mostTerms && error > negligible) {
    let [best, least]: [Candidate | undefined, number] = [undefined, error];
    for (const candidate of candidates.values()) {
      const after = errorWith(candidate);
      if (after < least) [best, least] = [candidate, after];
    }
    if (!best || values.length * log(error / least) <= log(values.length)) break;
    choose(best);
    error = least;
  }

  const coefficients = [...explained];
  for (let i = terms.length - 1; i >= 0; i--) {
    coefficients[i] /= triangle[i][i];
    for (let k = 0; k < i; k++) coefficients[k] -= triangle[i][k] * coefficients[i];
  }
  const fitted = { ...scaling, terms, coefficients, triangle };
  const leverages = points.map((point) => leverageOf(fitted, termsAt(fitted, point)));
  return { ...fitted, greatestLeverage: leverages.reduce((a, b) => Math.max(a, b)) };
}
