import { InputError } from '#errors';

export type Matrix = readonly (readonly number[])[];

/** A pivot below this share of its diagonal entry is rounding error. */
const ROUNDING = 1e-12;

/**
 * The lower triangular L with L·Lᵀ = `matrix`. A row that depends wholly on earlier ones, as under a correlation
 * of 1, gets a zero on the diagonal. A refusal names the matrix by `path`.
 */
export function cholesky(matrix: Matrix, path = 'matrix'): number[][] {
  const refuse = (cause: string): never => {
    throw new InputError({ path, cause });
  };
  const size = matrix.length;
  matrix.forEach((row, i) => {
    if (row.length !== size) refuse(`must be square, but row ${i + 1} has length ${row.length}, not ${size}`);
    if (!row.every(Number.isFinite)) refuse(`row ${i + 1} holds something that is not a finite number`);
  });

  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      if (Math.abs(matrix[i][j] - matrix[j][i]) > roundingAt(matrix, i, j)) {
        refuse(
          `must be symmetric, but row ${j + 1}, column ${i + 1} is ${matrix[j][i]} ` +
            `and row ${i + 1}, column ${j + 1} is ${matrix[i][j]}`,
        );
      }
    }
  }

  const factorWith = (lift: number) =>
    factorise(
      matrix,
      (i, j) => roundingAt(matrix, i, j),
      (entry) => entry * (1 + lift),
    );
  const exact = factorWith(0);
  // In a singular matrix a small pivot magnifies rounding error. A hair more on the diagonal makes it definite.
  const { lower, soundRows } = exact.soundRows === size ? exact : factorWith(10 * ROUNDING);
  if (soundRows < size) {
    refuse(`is not positive semi-definite: row ${soundRows + 1} cannot hold with the rows above it`);
  }
  return lower;
}

const roundingAt = (matrix: Matrix, i: number, j: number): number =>
  ROUNDING * Math.sqrt(Math.abs(matrix[i][i] * matrix[j][j]));

/**
 * Cholesky's factor, row by row, of `matrix` with each diagonal entry passed through `lifted`. A pivot that is no more
 * than `negligible` gives a column of zeros. `soundRows` counts the leading rows in which that dropped nothing larger.
 */
export function factorise(
  matrix: Matrix,
  negligible: (i: number, j: number) => number,
  lifted = (entry: number): number => entry,
): { lower: number[][]; soundRows: number } {
  const lower = matrix.map((row) => row.map(() => 0));
  let soundRows = matrix.length;
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = i === j ? lifted(matrix[i][i]) : matrix[i][j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      if (i === j && rest > negligible(i, i)) lower[i][i] = Math.sqrt(rest);
      else if (i > j && lower[j][j] > 0) lower[i][j] = rest / lower[j][j];
      else if (Math.abs(rest) > negligible(i, j)) soundRows = Math.min(soundRows, i);
    }
  }
  return { lower, soundRows };
}

/** The x with L·Lᵀ·x = `right`. An unknown whose pivot is zero gets 0. */
export function solveFactored(lower: Matrix, right: readonly number[]): number[] {
  const x = [...right];
  for (let i = 0; i < x.length; i++) {
    for (let k = 0; k < i; k++) x[i] -= lower[i][k] * x[k];
    x[i] = lower[i][i] && x[i] / lower[i][i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < x.length; k++) x[i] -= lower[k][i] * x[k];
    x[i] = lower[i][i] && x[i] / lower[i][i];
  }
  return x;
}

/** The x with (matrix + shift·I)·x = right, or nothing unless that matrix is positive definite. */
export function solveDefinite(matrix: Matrix, right: readonly number[], shift = 0): number[] | undefined {
  const { lower } = factorise(
    matrix,
    () => 0,
    (entry) => entry + shift,
  );
  return lower.every((row, i) => row[i] > 0) ? solveFactored(lower, right) : undefined;
}
