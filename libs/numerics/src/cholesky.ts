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

  const lower = matrix.map((row) => row.map(() => 0));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const scale = Math.sqrt(Math.abs(matrix[i][i] * matrix[j][j]));
      if (Math.abs(matrix[i][j] - matrix[j][i]) > ROUNDING * scale) {
        refuse(
          `must be symmetric, but row ${j + 1}, column ${i + 1} is ${matrix[j][i]} ` +
            `and row ${i + 1}, column ${j + 1} is ${matrix[i][j]}`,
        );
      }
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      const possible =
        i === j
          ? rest >= -ROUNDING * scale
          : lower[j][j] > 0 || Math.abs(rest) <= Math.sqrt(ROUNDING) * scale;
      if (!possible) refuse(`is not positive semi-definite: row ${i + 1} cannot hold with the rows above it`);
      if (i === j) lower[i][i] = rest > ROUNDING * scale ? Math.sqrt(rest) : 0;
      else if (lower[j][j] > 0) lower[i][j] = rest / lower[j][j];
    }
  }
  return lower;
}
