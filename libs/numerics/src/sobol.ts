import type { RandomStream } from './random.js';
import { SOBOL_DIMENSIONS, sobolDirections } from './sobol-directions.js';

export { SOBOL_DIMENSIONS };

const { imul } = Math;
const TWO_TO_32 = 0x100000000;

/** The finaliser of MurmurHash3. */
function mix(word: number): number {
  word = imul(word ^ (word >>> 16), 0x85ebca6b);
  word = imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Digits below these are only shifted: no replicate has enough points to tell. */
const NESTED_DIGITS = 20;

/**
 * Sobol points under Owen's scrambling: each digit is flipped by a hash of the digits above it. A random digital shift
 * on top makes each point exactly uniform. Every aligned run of 2^m points is a net.
 */
export function scrambledSobol(stream: RandomStream): (point: number, dimension: number) => number {
  const directions = sobolDirections();
  const words = Int32Array.from({ length: 2 * SOBOL_DIMENSIONS }, () => stream.uniform() * TWO_TO_32);
  return (point, dimension) => {
    let digits = 0;
    for (let k = 0, rest = point; rest !== 0; k++, rest >>>= 1)
      if (rest & 1) digits ^= directions[dimension][k];
    const key = words[2 * dimension];
    let flips = words[2 * dimension + 1];
    for (let k = 0, node = 1; k < NESTED_DIGITS; k++) {
      flips ^= (mix(key + imul(node, 0x9e3779b1)) >>> 31) << (31 - k);
      node = 2 * node + ((digits >>> (31 - k)) & 1);
    }
    return (((digits ^ flips) >>> 0) + 0.5) / TWO_TO_32;
  };
}
