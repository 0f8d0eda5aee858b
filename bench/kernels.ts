import { join } from 'node:path';
import { messageOf } from '#errors';
import { findCompiler, SystemKernel } from '#native';
import { type KernelName, withKernel } from '#projection';

export interface Kernel {
  readonly name: KernelName;
  /** Throws if another kernel does any of the work. */
  run<Result>(work: () => Result): Result;
}

function kernelOf(native?: SystemKernel): Kernel {
  const name = native?.instructions ?? 'portable';
  return {
    name,
    run(work) {
      const { result, kernels } = withKernel(native, work);
      if (kernels.some((used) => used !== name))
        throw new Error(`the ${name} kernel gave way: ${native?.failure}`);
      return result;
    },
  };
}

/** The portable kernel, and then each native one that this machine has, ending with the widest. */
export function allKernels(): Kernel[] {
  try {
    const folder = join(import.meta.dirname, 'kernels');
    const sets = findCompiler().instructionSets.toReversed();
    return [undefined, ...sets.map((instructions) => new SystemKernel({ folder, instructions }))].map(
      kernelOf,
    );
  } catch (error) {
    console.log(`Skipped the native kernel: ${messageOf(error)}`);
    return [kernelOf()];
  }
}
