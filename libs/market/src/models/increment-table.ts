import { NumericalError } from '#errors';
import { exp, exprel, log, normalCdf } from '#numerics';
import { incrementQuantiles, interpolate } from './increment-quantiles.js';
import type { Levy } from './levy.js';

const { abs, max, min } = Math;

/** No uniform draw gives a normal beyond this. */
const REACH = 8.5;
const CELLS_A_UNIT = 256;
const CELLS = 2 * REACH * CELLS_A_UNIT;
const MOST_TABLES = 64;

const tables = new Map<string, Float64Array>();

/** Turns normal shocks into increments of the same rank, less log E[e^increment]. `name` identifies the process. */
export function incrementTable(name: string, levy: Levy, step: number): (path: Float64Array) => void {
  const key = `${name} ${step}`;
  const table = tables.get(key) ?? build(levy, step);
  tables.delete(key);
  tables.set(key, table);
  if (tables.size > MOST_TABLES) tables.delete([...tables.keys()][0]);
  return (path) => {
    for (let i = 0; i < path.length; i++) {
      const position = min(max((path[i] + REACH) * CELLS_A_UNIT, 0), CELLS);
      const cell = min(position | 0, CELLS - 1);
      path[i] = table[cell] + (position - cell) * (table[cell + 1] - table[cell]);
    }
  };
}

const shockAt = (cell: number): number => cell / CELLS_A_UNIT - REACH;

function build(levy: Levy, step: number): Float64Array {
  const points = incrementQuantiles(levy, step, REACH);
  let j = 1;
  const table = Float64Array.from({ length: CELLS + 1 }, (_, cell) => {
    while (j < points.length - 1 && points[j].shock < shockAt(cell)) j++;
    return interpolate(points[j - 1], points[j], shockAt(cell)) - levy.cumulants[0] * step;
  });

  // The correction is that of the table itself, so that no error of interpolation compounds over the months.
  let growth = normalCdf(-REACH) * (exp(table[0]) + exp(table[CELLS]));
  let square = 0;
  for (let cell = 0; cell < CELLS; cell++) {
    const [from, to, low, high] = [shockAt(cell), shockAt(cell + 1), table[cell], table[cell + 1]];
    const chance = from < 0 ? normalCdf(to) - normalCdf(from) : normalCdf(-from) - normalCdf(-to);
    // Within so narrow a cell the normal density is exponential.
    const tilt = (from * from - to * to) / 2;
    growth += (chance * exp(low) * exprel(high - low + tilt)) / exprel(tilt);
    square += (chance * (low * low + low * high + high * high)) / 3;
  }
  const ratio = square / (levy.cumulants[1] * step);
  if (!(abs(ratio - 1) < 2e-3 && growth < Infinity)) {
    throw new NumericalError(`the table of a step's returns has ${ratio} times the model's variance`);
  }
  const correction = log(growth);
  return table.map((x) => x - correction);
}
