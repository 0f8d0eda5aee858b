import type { Routine } from '../code/routine.js';
import type { Heap } from './heap.js';

/** The routines that a tile calls, each with its number. */
export class Routines {
  private readonly numbers = new Map<Routine, number>();

  get all(): Routine[] {
    return [...this.numbers.keys()];
  }

  get count(): number {
    return this.numbers.size;
  }

  numberOf(routine: Routine): number {
    const number = this.numbers.get(routine);
    return number ?? this.numbers.set(routine, this.numbers.size).size - 1;
  }
}

/** A list of calls, which is written once for a tile and run for each block of its scenarios. */
export class Calls {
  private words = [0];

  constructor(private readonly routines: Routines) {}

  add(routine: Routine, args: readonly number[]): void {
    this.words.push(this.routines.numberOf(routine), 8 + 4 * args.length);
    for (const arg of args) this.words.push(arg);
  }

  /** Moves the calls into memory, and gives their address unless there are none. */
  close(heap: Heap): number | undefined {
    const { words } = this;
    if (words.length === 1) return undefined;
    const address = heap.appendWholes(words);
    heap.wholes[address / 4] = address + 4 * words.length;
    this.words = [0];
    return address;
  }
}
