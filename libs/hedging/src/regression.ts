import { dot } from '#numerics';

/** An instrument that adds less than this share of its own variance to the earlier ones is left out. */
const REDUNDANT = 1e-9;

/** Solves covariance·x = b. A redundant instrument, such as a call beside its put and the index, gets 0. */
export function regression(covariance: readonly (readonly number[])[]): (b: readonly number[]) => number[] {
  const size = covariance.length;
  const lower = covariance.map(() => new Float64Array(size));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = covariance[i][j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      if (j < i) lower[i][j] = lower[j][j] && rest / lower[j][j];
      else if (rest > REDUNDANT * covariance[i][i] + 1e-13) lower[i][i] = Math.sqrt(rest);
    }
  }
  return (b) => {
    const x = [...b];
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < i; k++) x[i] -= lower[i][k] * x[k];
      x[i] = lower[i][i] && x[i] / lower[i][i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) x[i] -= lower[k][i] * x[k];
      x[i] = lower[i][i] && x[i] / lower[i][i];
    }
    return x;
  };
}

/** The means and covariances of `outcomes`, each of which has one entry for each of the `chances`. */
export function moments(chances: Float64Array, outcomes: readonly Float64Array[]) {
  const means = outcomes.map((outcome) => dot(chances, outcome));
  const centred = outcomes.map((outcome, i) => outcome.map((value) => value - means[i]));
  const weighted = centred.map((outcome) => outcome.map((value, j) => value * chances[j]));
  return { means, weighted, covariance: weighted.map((row) => centred.map((column) => dot(row, column))) };
}
