import { instantiateWasm, type WasmMemory } from '#numerics';
import { WASM_BASE64 } from '../wasm.generated.js';

/** The exports of assembly/index.ts, which documents them. Addresses are in bytes. */
export interface Kernel {
  readonly memory: WasmMemory;
  heapBase(): number;
  loadDeflators(paths: number, live: number, months: number): void;
  loadIndex(paths: number, live: number, months: number, factors: number): void;
  growFund(weights: number, indices: number, factors: number, months: number, growth: number): void;
  transpose(paths: number, live: number, months: number, rows: number): void;
  growTangent(
    weight: number,
    factors: number,
    logTangents: number,
    growth: number,
    months: number,
    tangent: number,
  ): void;
  shiftDeflators(shift: number, months: number, table: number): void;
  priceBonds(bonds: number, count: number, states: number, prices: number): void;
  valuePolicies(
    passes: number,
    passCount: number,
    first: number,
    count: number,
    firstScenario: number,
    live: number,
  ): number;
}

let instance: Kernel | undefined;

/** One instance a thread. Its memory grows to the largest tile, and holds nothing from one tile to the next. */
export function kernel(): Kernel {
  instance ??= instantiateWasm<Kernel>(WASM_BASE64);
  return instance;
}
