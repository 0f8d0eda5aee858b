import { InputError } from '#errors';
import { cholesky, type Matrix } from '#numerics';

const path = 'market.correlation';

/** Row i holds index i's loadings on independent shocks. With no matrix, the indices are independent. */
export function correlationFactor(correlation: Matrix | undefined, indexCount: number): Matrix {
  if (correlation === undefined) {
    const positions = Array.from({ length: indexCount }, (_, i) => i);
    return positions.map((i) => positions.map((j) => (i === j ? 1 : 0)));
  }
  if (correlation.length !== indexCount || correlation.some((row) => row.length !== indexCount)) {
    const cause = `must be ${indexCount} by ${indexCount}: one row and one column for each index`;
    throw new InputError({ path, cause });
  }
  correlation.forEach((row, i) => {
    if (Math.abs(row[i] - 1) > 1e-12) {
      throw new InputError({ path, cause: `the diagonal must be 1, but in row ${i + 1} it is ${row[i]}` });
    }
  });
  return cholesky(correlation, path);
}
