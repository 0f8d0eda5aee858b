// The native kernel, as this library sees it. Building and loading one needs a file system, and is done elsewhere.
import { cOf, type CRoutine, type InstructionSet } from './code/c.js';
import type { Memory, Runner } from './code/portable.js';
import { DISPATCH, type Routine } from './code/routine.js';

export interface NativeKernel {
  readonly instructions: InstructionSet;
  /** Gives `dispatch` as a function on this memory and this table of routines, or nothing if they cannot be had. */
  link(dispatch: CRoutine, routines: readonly CRoutine[], memory: ArrayBuffer): Runner | undefined;
  /** It has differed from the portable kernel, and must link nothing more. */
  reject(): void;
}

export type KernelName = 'portable' | InstructionSet;

let current: { native?: NativeKernel; readonly used: Set<KernelName> } = { used: new Set() };

/** Tiles that `work` values use this kernel if they can, and the portable one if not. Both give the same bits. */
export function withKernel<Result>(
  native: NativeKernel | undefined,
  work: () => Result,
): { result: Result; kernels: KernelName[] } {
  const before = current;
  current = { native, used: new Set() };
  try {
    return { result: work(), kernels: [...current.used].sort() };
  } finally {
    current = before;
  }
}

const proved = new WeakMap<NativeKernel, Set<string>>();

/**
 * Gives the native runner of a tile's routines once it has matched the portable one. `matches` tries the two on calls
 * that include the routines of the given numbers.
 */
export function provedRunner(
  routines: readonly Routine[],
  memory: Memory,
  matches: (runner: Runner, untried: readonly number[]) => boolean,
): Runner | undefined {
  const { native, used } = current;
  const sources = native ? routines.map((routine) => cOf(routine, native.instructions)) : [];
  const runner = native?.link(cOf(DISPATCH, native.instructions), sources, memory.buffer);
  if (native && runner) {
    const known = proved.get(native) ?? new Set<string>();
    const untried = [...sources.keys()].filter((i) => !known.has(sources[i].name));
    if (untried.length === 0 || matches(runner, untried)) {
      for (const i of untried) known.add(sources[i].name);
      proved.set(native, known);
      used.add(native.instructions);
      return runner;
    }
    native.reject();
  }
  used.add('portable');
  return undefined;
}
