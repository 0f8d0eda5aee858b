import { createRequire } from 'node:module';
import { messageOf } from '#errors';
import type { CRoutine, InstructionSet, NativeKernel } from '#projection';
import { KernelCache } from './cache.js';
import { findCompiler } from './compiler.js';

/** All that we use of koffi, which is optional, and which calls C with no compiled code of ours. */
interface Koffi {
  load(file: string): { func(declaration: string): (...args: unknown[]) => unknown };
}

export interface NativeOptions {
  /** The cache's folder. */
  readonly folder: string;
  readonly compiler?: string;
  /** The widest that the processor has, unless this is given. */
  readonly instructions?: InstructionSet;
}

/** Routines that the system's compiler builds. After any failure it links nothing more, and `failure` says why. */
export class SystemKernel implements NativeKernel {
  readonly instructions: InstructionSet;
  failure?: string;
  private readonly cache: KernelCache;
  private readonly koffi: Koffi;
  /** Koffi unloads a library that nothing refers to. */
  private readonly loaded = new Map<string, { library: ReturnType<Koffi['load']>; address: bigint }>();
  private dispatch?: (...args: unknown[]) => unknown;
  private latest: readonly CRoutine[] = [];

  /** Throws if this system can have no native kernel. */
  constructor({ folder, compiler: command, instructions }: NativeOptions) {
    if (process.platform === 'win32') throw new Error('there is no native kernel for Windows');
    const compiler = findCompiler(command);
    const usable = compiler.instructionSets.find((set) => set === (instructions ?? set));
    if (!usable) throw new Error(`this processor does not have ${instructions ?? 'AVX2, AVX-512 or NEON'}`);
    this.instructions = usable;
    this.koffi = createRequire(import.meta.url)('koffi') as Koffi;
    this.cache = new KernelCache(folder, compiler, usable);
  }

  link(
    dispatch: CRoutine,
    routines: readonly CRoutine[],
    memory: ArrayBuffer,
  ): ReturnType<NativeKernel['link']> {
    if (this.failure) return undefined;
    this.latest = [dispatch, ...routines];
    try {
      this.cache.build(this.latest.filter(({ name }) => !this.loaded.has(name)));
      const table = BigUint64Array.from(routines, (routine) => this.load(routine).address);
      const run = (this.dispatch ??= this.load(dispatch).library.func(
        `void ${dispatch.name}(void *, void *, int64_t, int64_t)`,
      ));
      const bytes = new Uint8Array(memory);
      return (list, strips) => void run(bytes, table, list, strips);
    } catch (error) {
      this.fail(messageOf(error));
      return undefined;
    }
  }

  reject(): void {
    this.fail('it differed from the portable kernel on a probe');
  }

  private fail(cause: string): void {
    this.failure = cause;
    try {
      this.cache.remove(this.latest);
    } catch (error) {
      this.failure += `, and its files could not be removed: ${messageOf(error)}`;
    }
  }

  private load(routine: CRoutine): { library: ReturnType<Koffi['load']>; address: bigint } {
    let loaded = this.loaded.get(routine.name);
    if (!loaded) {
      const library = this.koffi.load(this.cache.fileOf(routine));
      loaded = {
        library,
        address: BigInt(library.func(`uint64_t at_${routine.name}()`)() as number | bigint),
      };
      this.loaded.set(routine.name, loaded);
    }
    return loaded;
  }
}
