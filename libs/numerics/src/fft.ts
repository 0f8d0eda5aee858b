import { cos, sin } from './elementary.js';

const { clz32 } = Math;

const turns = new Map<number, { re: Float64Array; im: Float64Array }>();

function turnsOf(size: number): { re: Float64Array; im: Float64Array } {
  let known = turns.get(size);
  if (!known) {
    const angles = Float64Array.from({ length: size / 2 }, (_, k) => (-2 * Math.PI * k) / size);
    turns.set(size, (known = { re: angles.map((a) => cos(a)), im: angles.map((a) => sin(a)) }));
  }
  return known;
}

/** In place, x[k] becomes Σ x[j]·e^(−2πi·j·k/n), for n a power of two. */
export function fft(re: Float64Array, im: Float64Array): void {
  const size = re.length;
  if (size < 2 || size & (size - 1)) throw new RangeError(`an FFT needs a power of two, not ${size} points`);
  for (let i = 1, j = 0; i < size; i++) {
    // Adds 1 to j with its bits reversed.
    j ^= size - (size >> (32 - clz32(i & -i)));
    if (i >= j) continue;
    [re[i], re[j]] = [re[j], re[i]];
    [im[i], im[j]] = [im[j], im[i]];
  }
  const turn = turnsOf(size);
  for (let half = 1; half < size; half *= 2) {
    const stride = size / (2 * half);
    for (let first = 0; first < size; first += 2 * half) {
      for (let k = 0, a = first, b = first + half; k < half; k++, a++, b++) {
        const x = re[b] * turn.re[k * stride] - im[b] * turn.im[k * stride];
        const y = re[b] * turn.im[k * stride] + im[b] * turn.re[k * stride];
        re[b] = re[a] - x;
        im[b] = im[a] - y;
        re[a] += x;
        im[a] += y;
      }
    }
  }
}
