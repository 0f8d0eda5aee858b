import { atan2, cos, exp, expm1, log, log1p, sin } from './elementary.js';

const { abs, max, min, sqrt } = Math;

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });

export const cAdd = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const cSub = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const cMul = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

/** factor·z + shift. */
export const cScale = (z: Complex, factor: number, shift = 0): Complex =>
  complex(z.re * factor + shift, z.im * factor);

/** Smith's division, which does not overflow in the squares. */
export function cDiv(a: Complex, b: Complex): Complex {
  if (abs(b.re) >= abs(b.im)) {
    const ratio = b.im / b.re;
    const scale = b.re + b.im * ratio;
    return complex((a.re + a.im * ratio) / scale, (a.im - a.re * ratio) / scale);
  }
  const ratio = b.re / b.im;
  const scale = b.re * ratio + b.im;
  return complex((a.re * ratio + a.im) / scale, (a.im * ratio - a.re) / scale);
}

export function cAbs({ re, im }: Complex): number {
  const large = max(abs(re), abs(im));
  if (large === 0 || large === Infinity) return large;
  const ratio = min(abs(re), abs(im)) / large;
  return large * sqrt(1 + ratio * ratio);
}

export function cExp({ re, im }: Complex): Complex {
  const size = exp(re);
  return size === 0 ? complex(0) : complex(size * cos(im), size * sin(im));
}

/** The principal logarithm. */
export const cLog = (z: Complex): Complex => complex(log(cAbs(z)), atan2(z.im, z.re));

/** The root whose real part is not negative. */
export function cSqrt(z: Complex): Complex {
  const large = sqrt((cAbs(z) + abs(z.re)) / 2);
  if (large === 0) return complex(0);
  const small = z.im / (2 * large);
  return z.re >= 0 ? complex(large, small) : complex(abs(small), z.im < 0 ? -large : large);
}

/** e^z − 1, with no cancellation near 0. */
export function cExpm1(z: Complex): Complex {
  if (abs(z.re) > 1) return cScale(cExp(z), 1, -1);
  const grown = expm1(z.re);
  const halfSine = sin(z.im / 2);
  return complex(grown - 2 * halfSine * halfSine * (1 + grown), (1 + grown) * sin(z.im));
}

/** log(1 + z), with no cancellation near 0. */
export function cLog1p({ re, im }: Complex): Complex {
  if (abs(re) + abs(im) > 0.5) return cLog(complex(1 + re, im));
  return complex(log1p(re * (2 + re) + im * im) / 2, atan2(im, 1 + re));
}

/** Below this, four terms of a series are exact to rounding, in the imaginary part as well as the real. */
const isSmall = ({ re, im }: Complex): boolean => abs(re) + abs(im) < 1e-4;

const cubic = (z: Complex, c1: number, c2: number, c3: number): Complex =>
  cScale(cMul(z, cScale(cMul(z, cScale(z, c3, c2)), 1, c1)), 1, 1);

/** (e^z − 1)/z, which is 1 at 0. */
export const cExprel = (z: Complex): Complex =>
  isSmall(z) ? cubic(z, 1 / 2, 1 / 6, 1 / 24) : cDiv(cExpm1(z), z);

/** log(1 + z)/z, which is 1 at 0. */
export const cLogrel = (z: Complex): Complex =>
  isSmall(z) ? cubic(z, -1 / 2, 1 / 3, -1 / 4) : cDiv(cLog1p(z), z);
