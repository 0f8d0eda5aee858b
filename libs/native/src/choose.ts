import { messageOf } from '#errors';
import { type KernelName, withKernel } from '#projection';
import { type NativeOptions, SystemKernel } from './system-kernel.js';

export const KERNEL_CHOICES = ['auto', 'native', 'portable'] as const;

export interface KernelSettings extends NativeOptions {
  readonly choice: (typeof KERNEL_CHOICES)[number];
}

/** In policy-scenario-months: about ten seconds of one core on the portable kernel. A smaller run would lose by a build. */
export const LEAST_NATIVE_WORK = 4e9;

export interface Computed<Result> {
  readonly result: Result;
  /** Those that valued any tile. */
  readonly kernels: KernelName[];
  /** Why the portable kernel ran where the native one was wanted. */
  readonly fallback?: string;
}

/** Chooses the kernel for each piece of one thread's work. */
export class KernelChooser {
  /** The kernel, or why there is none, once it has been wanted. */
  private native?: SystemKernel | string;

  constructor(private readonly settings: KernelSettings) {}

  /** `runWork` is that of the whole run of which this is a part. */
  compute<Result>(runWork: number, work: () => Result): Computed<Result> {
    const { choice } = this.settings;
    if (choice === 'portable' || (choice === 'auto' && runWork < LEAST_NATIVE_WORK))
      return withKernel(undefined, work);
    const native = (this.native ??= this.start());
    if (typeof native === 'string') return { ...withKernel(undefined, work), fallback: native };
    return { ...withKernel(native, work), fallback: native.failure };
  }

  private start(): SystemKernel | string {
    try {
      return new SystemKernel(this.settings);
    } catch (error) {
      return messageOf(error);
    }
  }
}
