import { dot, factorise, solveFactored } from '#numerics';

/** An instrument that adds less than this share of its own variance to the earlier ones is left out. */
const REDUNDANT = 1e-9;

/** Solves covariance·x = b. A redundant instrument, such as a call beside its put and the index, gets 0. */
export function regression(covariance: readonly (readonly number[])[]): (b: readonly number[]) => number[] {
  const { lower } = factorise(covariance, (i) => REDUNDANT * covariance[i][i] + 1e-13);
  return (b) => solveFactored(lower, b);
}

/** The means and covariances of `outcomes`, each of which has one entry for each of the `chances`. */
export function moments(chances: Float64Array, outcomes: readonly Float64Array[]) {
  const means = outcomes.map((outcome) => dot(chances, outcome));
  const centred = outcomes.map((outcome, i) => outcome.map((value) => value - means[i]));
  const weighted = centred.map((outcome) => outcome.map((value, j) => value * chances[j]));
  return { means, weighted, covariance: weighted.map((row) => centred.map((column) => dot(row, column))) };
}
