/**
 * Every method prices the covered call c(k) = E[min(e^X, e^k)], where e^X is the index over its forward and k is the
 * log of the strike over the forward. It is bounded on both sides; the put is e^k − c and the call is 1 − c.
 * A method gives one row of figures for each of these, with a column for each strike.
 */
export const Row = {
  value: 0,
  /** E[e^X; X < k]. */
  delta: 1,
  /** e^k times the density of X at k. */
  gamma: 2,
  /** The first of the variance-optimal ratios, in the units of `delta`. */
  ratio: 3,
} as const;

export type Covered = readonly Float64Array[];

export function emptyRows(rows: number, strikes: number): Covered {
  const covered: Float64Array[] = [];
  for (let row = 0; row < rows; row++) covered.push(new Float64Array(strikes));
  return covered;
}
