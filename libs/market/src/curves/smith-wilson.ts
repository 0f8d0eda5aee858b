import { InputError, NumericalError } from '#errors';
import { exp, expm1, log1p } from '#numerics';
import type { Instrument } from './instruments.js';

/** P(t) = e^(−ωt)·(1 + Σ H(t, uⱼ)·qⱼ), with ω = ln(1 + ufr). `vector` is q: EIOPA's published "Qb". */
export interface SmithWilson {
  readonly ufr: number;
  readonly alpha: number;
  readonly dates: readonly number[];
  readonly vector: readonly number[];
}

const LEAST_ALPHA = 0.05;
const CONVERGENCE_TOLERANCE = 1e-4;
/** The fit takes the cube of this many operations, for each alpha that is tried. */
const MOST_DATES = 400;

/** H(t, u) = α·min − e^(−α·max)·sinh(α·min) */
function wilson(alpha: number, t: number, u: number): number {
  const [near, far] = [alpha * Math.min(t, u), alpha * Math.max(t, u)];
  return near + (exp(near - far) * expm1(-2 * near)) / 2;
}

const sum = (count: number, term: (i: number) => number): number => {
  let total = 0;
  for (let i = 0; i < count; i++) total += term(i);
  return total;
};

export function smithWilsonLogDiscount({ ufr, alpha, dates, vector }: SmithWilson, years: number): number {
  const correction = sum(dates.length, (j) => wilson(alpha, years, dates[j]) * vector[j]);
  if (!(correction > -1))
    throw new InputError(`the Smith-Wilson discount factor at ${years} years is not above zero; raise alpha`);
  return log1p(correction) - log1p(ufr) * years;
}

/** Gaussian elimination. The matrix is positive definite, so it needs no pivoting. */
function solve(matrix: number[][], right: number[]): number[] {
  const size = right.length;
  for (let pivot = 0; pivot < size; pivot++) {
    if (!(matrix[pivot][pivot] > 0))
      throw new NumericalError('the Smith-Wilson equations are singular: two terms are too close');
    for (let row = pivot + 1; row < size; row++) {
      const factor = matrix[row][pivot] / matrix[pivot][pivot];
      for (let column = pivot; column < size; column++) matrix[row][column] -= factor * matrix[pivot][column];
      right[row] -= factor * right[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--)
    right[row] =
      (right[row] - sum(size - row - 1, (k) => matrix[row][row + 1 + k] * right[row + 1 + k])) /
      matrix[row][row];
  return right;
}

/** Solves (QᵀHQ)·b = p − Qᵀ1 with Q = diag(e^(−ωu))·C, and gives q = Q·b. */
export function fitSmithWilson(instruments: readonly Instrument[], ufr: number, alpha: number): SmithWilson {
  const rounded = (date: number): number => Math.round(date * 1e9) / 1e9;
  const dates = [
    ...new Set(instruments.flatMap(({ payments }) => payments.map(({ date }) => rounded(date)))),
  ];
  if (dates.length > MOST_DATES)
    throw new InputError(`Smith-Wilson takes up to ${MOST_DATES} payment dates, not ${dates.length}`);
  dates.sort((a, b) => a - b);
  const omega = log1p(ufr);
  const columns = instruments.map(({ payments }) => {
    const column = dates.map(() => 0);
    for (const { date, amount } of payments)
      column[dates.indexOf(rounded(date))] += amount * exp(-omega * date);
    return column;
  });
  const dot = (a: readonly number[], b: readonly number[]): number => sum(a.length, (j) => a[j] * b[j]);
  const kernel = dates.map((t) => dates.map((u) => wilson(alpha, t, u)));
  const images = columns.map((column) => kernel.map((row) => dot(row, column)));
  const weights = solve(
    columns.map((column) => images.map((image) => dot(column, image))),
    instruments.map(({ price }, i) => price - sum(dates.length, (j) => columns[i][j])),
  );
  return {
    ufr,
    alpha,
    dates,
    vector: dates.map((_, j) => sum(weights.length, (i) => columns[i][j] * weights[i])),
  };
}

/** How far the forward rate at `years` is from ω: α / |1 − κ·e^(αT)|. */
function gap({ alpha, dates, vector }: SmithWilson, years: number): number {
  const level = 1 + alpha * sum(dates.length, (j) => dates[j] * vector[j]);
  const decaying = sum(
    dates.length,
    (j) => -(vector[j] * exp(alpha * (dates[j] - years)) * expm1(-2 * alpha * dates[j])) / 2,
  );
  // A curve can also come near ω after its discount factor has passed through zero.
  return level > Math.max(0, decaying) ? (alpha * Math.abs(decaying)) / (level - decaying) : Infinity;
}

/** The fit at the least six-decimal alpha, from 0.05, that is within a basis point of the UFR at the convergence point. */
export function convergentSmithWilson(
  instruments: readonly Instrument[],
  ufr: number,
  convergencePoint: number,
): SmithWilson {
  const fit = (millionths: number): SmithWilson => fitSmithWilson(instruments, ufr, millionths / 1e6);
  const converges = (millionths: number): boolean =>
    gap(fit(millionths), convergencePoint) <= CONVERGENCE_TOLERANCE;
  let high = LEAST_ALPHA * 1e6;
  let low = high - 1;
  for (; !converges(high); [low, high] = [high, high + 50_000])
    if (high >= 3e6)
      throw new NumericalError(`no alpha up to 3 reaches the UFR by ${convergencePoint} years`);
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (converges(middle)) high = middle;
    else low = middle;
  }
  return fit(high);
}
