import { createHash } from 'node:crypto';
import seedrandom from 'seedrandom';
import { normalQuantile } from './normal.js';

/** The number 7 and the text "7" are the same seed. */
export type Seed = string | number;

export interface RandomStream {
  /** Strictly between 0 and 1. */
  uniform(): number;
  /** By inversion: one uniform a draw. */
  normal(): number;
}

const TWO_TO_26 = 0x4000000;

/** The middle of one of 2^52 equal cells, chosen by the top 26 bits of two words. */
export const uniformFromBits = (high: number, low: number): number =>
  ((high >>> 6) * TWO_TO_26 + (low >>> 6) + 0.5) / (TWO_TO_26 * TWO_TO_26);

/**
 * The stream for one purpose in one scenario. The SHA-256 of the key is the whole 256-bit state of a xorshift7
 * generator: seedrandom's own seeding mixes too little to part keys that differ in one character.
 */
export function randomStream(seed: Seed, purpose: string, scenario: number): RandomStream {
  const key = JSON.stringify([String(seed), purpose, scenario]);
  const digest = createHash('sha256').update(key).digest();
  const x = [0, 4, 8, 12, 16, 20, 24, 28].map((offset) => digest.readInt32LE(offset));
  const generator = seedrandom.xorshift7('', { state: { x, i: 0 } });
  const uniform = (): number => uniformFromBits(generator.int32(), generator.int32());
  return { uniform, normal: () => normalQuantile(uniform()) };
}
