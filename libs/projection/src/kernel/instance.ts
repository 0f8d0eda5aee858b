import { instantiateWasm, type WasmMemory } from '#numerics';
import { WASM_BASE64 } from '../wasm.generated.js';

/** The exports of assembly/index.ts, which documents them. Addresses are in bytes. */
export interface Kernel {
  readonly memory: WasmMemory;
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

let instance: Kernel | undefined;

/** One instance a thread. Its memory grows to the largest tile, and holds nothing from one tile to the next. */
export function kernel(): Kernel {
  instance ??= instantiateWasm<Kernel>(WASM_BASE64);
  return instance;
}
