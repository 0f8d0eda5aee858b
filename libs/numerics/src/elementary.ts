import { WASM_BASE64 } from './wasm.generated.js';
import { instantiateWasm } from './wasm.js';

type Elementary = Record<'exp' | 'expm1' | 'log' | 'log1p' | 'sin' | 'cos', (x: number) => number> & {
  pow: (base: number, exponent: number) => number;
  atan2: (y: number, x: number) => number;
};

/** As in `Math`, but with the same bits on every Node release and processor. */
export const { exp, expm1, log, log1p, pow, sin, cos, atan2 } = instantiateWasm<Elementary>(WASM_BASE64);
