// The portable kernel: routines as WebAssembly, made when they are first needed.
import { createHash } from 'node:crypto';
import { DISPATCH, type Routine, type Target } from './routine.js';
import { wasmOf } from './wasm.js';

export interface Memory {
  /** Replaced by `grow`, which empties every view of the old one. */
  readonly buffer: ArrayBuffer;
  /** Adds pages of 64 KiB. */
  grow(pages: number): number;
}

type Compiled = (argumentsAt: number, strip: number) => void;

/** The types of WebAssembly come with the DOM's, which a server should not see. These are all that we use. */
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => Memory;
  Table: new (size: { element: 'anyfunc'; initial: number }) => {
    readonly length: number;
    grow(count: number): void;
    set(index: number, routine: Compiled): void;
  };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: { run: Compiled } };
};

/** Runs the list of calls at an address, for some strips. */
export type Runner = (list: number, strips: number) => void;

const TARGET: Target = { lanes: 2, registers: 14, carriesVariables: false };
const MOST_KEPT = 4096;

class PortableKernel {
  /** It grows to the largest tile, and holds nothing from one tile to the next. */
  readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly routines = new WebAssembly.Table({ element: 'anyfunc', initial: 0 });
  private readonly byRoutine = new WeakMap<Routine, Compiled>();
  /** Many shapes have the same code, and V8 then optimises it once. */
  private readonly byCode = new Map<string, Compiled>();

  /** A call names a routine by its position in this list, until the next is linked. */
  link(routines: readonly Routine[]): Runner {
    this.routines.grow(Math.max(0, routines.length - this.routines.length));
    routines.forEach((routine, i) => this.routines.set(i, this.compiled(routine)));
    return this.compiled(DISPATCH);
  }

  private compiled(routine: Routine): Compiled {
    let compiled = this.byRoutine.get(routine);
    if (compiled) return compiled;
    const bytes = wasmOf(routine.write(TARGET), routine.name);
    const hash = createHash('sha256').update(bytes).digest('base64');
    const kernel = { memory: this.memory, routines: this.routines };
    compiled =
      this.byCode.get(hash) ??
      new WebAssembly.Instance(new WebAssembly.Module(bytes), { kernel }).exports.run;
    if (this.byCode.size >= MOST_KEPT) this.byCode.clear();
    this.byCode.set(hash, compiled);
    this.byRoutine.set(routine, compiled);
    return compiled;
  }
}

let kernel: PortableKernel | undefined;

/** One a thread. */
export const portableKernel = (): PortableKernel => (kernel ??= new PortableKernel());
