import { WASM_BASE64 } from '../wasm.generated.js';

/** The exports of assembly/index.ts, which documents them. Addresses are in bytes. */
export interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  heapBase(): number;
  loadDeflators(paths: number, live: number, months: number): void;
  loadIndex(paths: number, live: number, months: number, factors: number): void;
  growFund(weights: number, indices: number, factors: number, months: number, growth: number): void;
  valuePolicies(
    policies: number,
    count: number,
    growth: number,
    months: number,
    live: number,
    policySums: number,
    stripSums: number,
  ): number;
}

// TypeScript declares WebAssembly only together with the browser's globals.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel };
};

let instance: Kernel | undefined;

/** One instance a thread. Its memory grows to the largest tile, and holds nothing from one tile to the next. */
export function kernel(): Kernel {
  instance ??= new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(WASM_BASE64, 'base64'))).exports;
  return instance;
}
