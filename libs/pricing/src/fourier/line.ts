// The trapezoid rule on the vertical line z = 1/2 + iu. A step of 2π/L adds to c(k) its images at k ± L, k ± 2L, …
// Once those are out of reach they are worth their intrinsic values, which sum in closed form and are taken off.
import { complex, cos, exp, expm1, sin } from '#numerics';
import { type Covered, Row } from '../covered.js';
import { type Integral, pushFactors } from './transform.js';

/** Whether the integral beyond u, where the transform has this modulus, is within the tolerance. */
function negligible({ rows, tolerance, deviation }: Integral, u: number, modulus: number): boolean {
  return rows === 1 ? modulus < tolerance * u : modulus * Math.max(1, u * deviation) < tolerance;
}

export function decayedAt(integral: Integral, u: number): boolean {
  const { transform } = integral;
  const { normalVariance } = transform;
  const logModulus =
    normalVariance === undefined ? transform.cumulant(complex(0.5, u)).re : (-normalVariance * u * u) / 2;
  return negligible(integral, u, exp(logModulus));
}

function sample(integral: Integral, step: number, mostNodes: number): number[] {
  const { transform } = integral;
  const { normalVariance } = transform;
  const factors: number[] = [];
  for (let node = 0; node <= mostNodes; node++) {
    const u = node * step;
    const z = complex(0.5, u);
    const { re, im } = transform.cumulant(z);
    const modulus = exp(re);
    const size = (modulus * step) / (node === 0 ? 2 * Math.PI : Math.PI);
    pushFactors(integral, z, size * cos(im), size * sin(im), factors);
    if (!negligible(integral, u, modulus)) continue;
    if (normalVariance === undefined || decayedAt(integral, u)) break;
  }
  return factors;
}

/** Fills the `columns` of `covered`. The transform must have decayed by node `mostNodes`. */
export function integrateOnLine(
  integral: Integral,
  period: number,
  mostNodes: number,
  logStrikes: Float64Array,
  columns: readonly number[],
  covered: Covered,
): void {
  const step = (2 * Math.PI) / period;
  const factors = sample(integral, step, mostNodes);
  const images = 1 / expm1(period / 2);
  const stride = 2 * integral.rows;

  for (const column of columns) {
    const k = logStrikes[column];
    const turnRe = cos(step * k);
    const turnIm = -sin(step * k);
    const scale = exp(k / 2);
    for (let row = 0; row < integral.rows; row++) {
      // The sum is a polynomial in e^(−i·step·k): Horner's rule needs no sine or cosine.
      let re = 0;
      let im = 0;
      for (let at = factors.length - stride + 2 * row; at >= 0; at -= stride) {
        const next = re * turnRe - im * turnIm + factors[at];
        im = re * turnIm + im * turnRe + factors[at + 1];
        re = next;
      }
      const residues = row === Row.value ? 1 + scale * scale : row === Row.gamma ? 0 : 1;
      covered[row][column] = scale * re - residues * images;
    }
  }
}
