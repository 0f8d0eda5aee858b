// How routines and the host share memory. Lengths and addresses are in bytes.
import { SCENARIO_BLOCK } from '../../tile.js';
import { Code, type Whole } from './code.js';

/** A routine takes a strip of this many scenarios at a time. A row is one double for each. */
export const STRIP = 16;
export const ROW = STRIP * 8;
export const STRIPS = SCENARIO_BLOCK / STRIP;
/** One double for each scenario of a block. */
export const FIGURE = SCENARIO_BLOCK * 8;

/** The addresses of the whole numbers that every routine can read. */
export const SHARED = {
  /** From a table's rows for one strip to those for the next. */
  stripSize: 0,
  /** The scenarios in this block, the first one's position in the tile, and the size of a draw less 1. */
  live: 4,
  firstScenario: 8,
  drawMask: 12,
} as const;

/** The processor for which a routine is written. */
export interface Target {
  /** Doubles in a vector. */
  readonly lanes: number;
  /** How many vectors a loop can keep in registers. */
  readonly registers: number;
  /** Whether its compiler keeps a projection's variables in registers from month to month. V8 spills them. */
  readonly carriesVariables: boolean;
}

export interface Routine {
  readonly name: string;
  write(target: Target): Code;
}

/** The arguments of a call, which a routine takes in the order in which the host gives them. */
export class Arguments {
  private taken = 0;

  constructor(private readonly code: Code) {}

  next(): Whole {
    return this.code.loadWhole(this.code.argumentsAt, 4 * this.taken++);
  }

  /** The strip's rows of a table, which has them for every strip of the block. */
  table(): Whole {
    const { code } = this;
    return code.plus(this.next(), code.times(code.strip, code.loadWhole(SHARED.stripSize)));
  }

  /** The strip's part of a list of figures. */
  figures(): Whole {
    return this.code.plus(this.next(), this.code.times(this.code.strip, ROW));
  }
}

type Writer = (code: Code, args: Arguments, target: Target) => void;

function routineOf(name: string, writer: Writer, lanes?: number): Routine {
  return {
    name,
    write(target) {
      const code = new Code(lanes ?? target.lanes);
      writer(code, new Arguments(code), target);
      return code;
    },
  };
}

export const routine = (name: string, writer: Writer): Routine => routineOf(name, writer);

/** One that works on single numbers. */
export const scalarRoutine = (name: string, writer: Writer): Routine => routineOf(name, writer, 1);

/** A family of routines, each made once. */
export function routines<Key extends unknown[]>(make: (...key: Key) => Routine): (...key: Key) => Routine {
  const made = new Map<string, Routine>();
  return (...key) => {
    const name = key.join();
    const found = made.get(name) ?? make(...key);
    made.set(name, found);
    return found;
  };
}

/** The offset of each vector in a row. */
export const vectorsOf = ({ lanes }: Code, count = STRIP / lanes): number[] =>
  Array.from({ length: count }, (_, i) => i * lanes * 8);

/** Covers a row, at most `most` vectors at a time. `lane` is the offset of the first, and `offsets` are from that. */
export function acrossRow(code: Code, most: number, body: (lane: Whole, offsets: number[]) => void): void {
  let count = STRIP / code.lanes;
  while (count > Math.max(most, 1)) count /= 2;
  if (count * code.lanes === STRIP) body(code.whole(0), vectorsOf(code));
  else code.loop(0, ROW, count * code.lanes * 8, (lane) => body(lane, vectorsOf(code, count)));
}

/**
 * Runs a list of calls for each strip below its second parameter. The list starts with the address of its end, and a
 * call is a routine's number, its own length, and its arguments.
 */
export const DISPATCH = scalarRoutine('dispatch', (code, args) => {
  const end = args.next();
  code.loop(0, code.strip, 1, (strip) => {
    const call = code.variable(code.plus(code.argumentsAt, 4));
    code.repeat(() => {
      code.call(code.loadWhole(call), code.plus(call, 8), strip);
      code.advance(call, code.loadWhole(call, 4));
      return code.below(call, end);
    });
  });
});
