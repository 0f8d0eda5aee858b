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

  const exact = leadingRows(matrix, 0);
  // In a singular matrix a small pivot magnifies rounding error. A hair more on the diagonal makes it definite.
  const lower = exact.length === size ? exact : leadingRows(matrix, 10 * ROUNDING);
  if (lower.length < size) {
    refuse(`is not positive semi-definite: row ${lower.length + 1} cannot hold with the rows above it`);
  }
  return lower;
}

const roundingAt = (matrix: Matrix, i: number, j: number): number =>
  ROUNDING * Math.sqrt(Math.abs(matrix[i][i] * matrix[j][j]));

/** As many rows of the factor as exist, once the diagonal is multiplied by 1 + `lift`. */
function leadingRows(matrix: Matrix, lift: number): number[][] {
  const lower = matrix.map((row) => row.map(() => 0));
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      const rounding = roundingAt(matrix, i, j);
      let rest = i === j ? matrix[i][i] * (1 + lift) : matrix[i][j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      if (i === j && rest > rounding) lower[i][i] = Math.sqrt(rest);
      else if (i > j && lower[j][j] > 0) lower[i][j] = rest / lower[j][j];
      else if (Math.abs(rest) > rounding) return lower.slice(0, i);
    }
  }
  return lower;
}
