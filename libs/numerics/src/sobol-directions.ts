import { randomStream } from './random.js';

const { clz32, floor, min } = Math;

export const SOBOL_DIMENSIONS = 64;

const CANDIDATES = 8;
/** Candidates are judged on the first 2^m points, for each of these m. */
const JUDGED_AT = [4, 6, 8, 10];

const degreeOf = (polynomial: number): number => 31 - clz32(polynomial);

/** Whether x has the greatest possible order modulo the polynomial, whose coefficients are its bits. */
function isPrimitive(polynomial: number): boolean {
  const top = 1 << degreeOf(polynomial);
  let order = 0;
  let power = 1;
  do {
    power <<= 1;
    if (power & top) power ^= polynomial;
    order++;
  } while (power !== 1);
  return order === top - 1;
}

/** Sobol's recurrence, from random odd initial numbers. */
function directionsFrom(polynomial: number, uniform: () => number): Int32Array {
  const degree = degreeOf(polynomial);
  const directions = new Int32Array(32);
  for (let k = 0; k < degree; k++) directions[k] = (2 * floor(uniform() * (1 << k)) + 1) << (31 - k);
  for (let k = degree; k < 32; k++) {
    directions[k] = directions[k - degree] >>> degree;
    for (let i = 1; i <= degree; i++)
      if ((polynomial >> (degree - i)) & 1) directions[k] ^= directions[k - i];
  }
  return directions;
}

/** Row r says which bits of a point's index flip digit r of its coordinate. */
const rowsOf = (directions: Int32Array): number[] =>
  Array.from({ length: 10 }, (_, r) =>
    directions.reduce((row, direction, k) => row | (((direction >>> (31 - r)) & 1) << k), 0),
  );

const basis = new Int32Array(32);

/** Adds a row to `basis`, unless it depends on those there. */
function extendsBasis(row: number): boolean {
  for (; row !== 0; row ^= basis[clz32(row)]) {
    if (basis[clz32(row)] === 0) {
      basis[clz32(row)] = row;
      return true;
    }
  }
  return false;
}

/** The t of the (t, m, 2)-net that two coordinates form: 0 is as even as can be. */
function defect(first: readonly number[], second: readonly number[], m: number): number {
  const mask = (1 << m) - 1;
  let strength = m;
  for (let taken = 1; taken < strength; taken++) {
    for (let bit = 32 - m; bit < 32; bit++) basis[bit] = 0;
    for (let r = 0; r < taken; r++) extendsBasis(first[r] & mask);
    let rank = taken;
    while (rank < strength && extendsBasis(second[rank - taken] & mask)) rank++;
    strength = min(strength, rank);
  }
  return m - strength;
}

let cached: Int32Array[] | undefined;

/**
 * 32 direction numbers for each dimension. Each takes the next primitive polynomial, and of a few candidates the initial
 * numbers that pair most evenly with the earlier dimensions, the first of which count most.
 */
export function sobolDirections(): readonly Int32Array[] {
  if (cached) return cached;
  const stream = randomStream('sobol', 'directions', 0);
  const chosen: Int32Array[] = [Int32Array.from({ length: 32 }, (_, k) => 1 << (31 - k))];
  const earlier = [rowsOf(chosen[0])];
  for (let polynomial = 3; chosen.length < SOBOL_DIMENSIONS; polynomial += 2) {
    if (!isPrimitive(polynomial)) continue;
    const candidates = Array.from({ length: CANDIDATES }, () =>
      directionsFrom(polynomial, () => stream.uniform()),
    );
    const penalties = candidates.map(rowsOf).map((rows) => {
      let penalty = 0;
      earlier.forEach((other, j) => {
        for (const m of JUDGED_AT) penalty += (1 << defect(other, rows, m)) / (j + 1);
      });
      return penalty;
    });
    const best = candidates[penalties.indexOf(min(...penalties))];
    chosen.push(best);
    earlier.push(rowsOf(best));
  }
  return (cached = chosen);
}
