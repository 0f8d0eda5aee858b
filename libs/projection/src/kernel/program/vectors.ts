// Two ways to take a strip's vectors through the months, which give the same bits.
import type { Node } from '#product';
import type { Code, Value, Whole } from '../code/code.js';
import { acrossRow, ROW } from '../code/routine.js';

/** One vector of the row, with its own value of each of a projection's cells. */
export interface Vector {
  /** The address, and the offset from it, of this vector in the row at an address. */
  inRow(row: Whole): Whole;
  readonly offset: number;
  get(cell: Node): Value;
  set(cell: Node, value: Value): void;
}

/** Writes some work for each vector in hand. Work that `isFrequent` is worth writing out several times over. */
export type EachVector = (isFrequent: boolean, work: (vector: Vector) => void) => void;

/** A few vectors at a time go through all the months, with their cells in registers. */
export function inRegisters(
  code: Code,
  cells: readonly Node[],
  together: number,
  months: (each: EachVector) => void,
): void {
  acrossRow(code, together, (lane, offsets) => {
    const vectors = offsets.map((offset): Vector => {
      const registers = new Map(cells.map((cell) => [cell, code.variable(code.constant(0))]));
      return {
        inRow: (row) => code.plus(row, lane),
        offset,
        get: (cell) => code.variable(registers.get(cell) as Value),
        set: (cell, value) => code.set(registers.get(cell) as Value, value),
      };
    });
    months((_, work) => vectors.forEach(work));
  });
}

/**
 * The whole row goes through one month after another, with its cells in memory. V8 puts every load that it can before the
 * arithmetic that uses it, and then runs out of registers; the stores hold each vector's work together.
 */
export function inMemory(
  code: Code,
  cells: readonly Node[],
  address: Whole,
  months: (each: EachVector) => void,
): void {
  const rows = new Map(cells.map((cell, i) => [cell, i * ROW]));
  if (cells.length > 0)
    code.loop(0, cells.length * ROW, code.lanes * 8, (at) =>
      code.store(code.plus(address, at), 0, code.constant(0)),
    );
  months((isFrequent, work) =>
    acrossRow(code, isFrequent ? 4 : 2, (lane, offsets) => {
      const own = code.plus(address, lane);
      for (const offset of offsets) {
        work({
          inRow: (row) => code.plus(row, lane),
          offset,
          get: (cell) => code.load(own, (rows.get(cell) as number) + offset),
          set: (cell, value) => code.store(own, (rows.get(cell) as number) + offset, value),
        });
      }
    }),
  );
}
