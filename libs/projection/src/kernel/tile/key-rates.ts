import { FIGURE } from '../code/routine.js';
import { KEY_RATE_SIZE } from '../routines/greeks.js';
import { LATEST_PAYMENT } from './curves.js';
import type { Heap } from './heap.js';

/** 1 at key tenor `key`, 0 at the others and linear between. The first and the last stay at 1 beyond the ends. */
function tent(tenors: readonly number[], key: number, years: number): number {
  const peak = tenors[key];
  const neighbour = key + Math.sign(years - peak);
  if (neighbour === key || neighbour < 0 || neighbour === tenors.length) return 1;
  return Math.max(0, (years - tenors[neighbour]) / (peak - tenors[neighbour]));
}

/** The derivative of a month's log shift in a key rate. */
export const slopeOf = (tenors: readonly number[], key: number, month: number): number =>
  (month / 12) * tent(tenors, key, month / 12);

/** The key rates, as the routines for rho read them. */
export class KeyRates {
  /** Where their list starts and ends. */
  readonly list: readonly [number, number];
  /** By month: the offsets of the two rhos that it reaches, and their slopes. */
  readonly byMonth: readonly [number, number];

  constructor(heap: Heap, tenors: readonly number[]) {
    const offsets = new Int32Array(2 * (LATEST_PAYMENT + 1));
    const pairs = new Float64Array(offsets.length);
    const wholes = tenors.flatMap((_, key) => {
      const slopes = new Float64Array(LATEST_PAYMENT + 1).map((_, month) => slopeOf(tenors, key, month));
      // Neighbours differ in parity, and no month is moved by more than two.
      slopes.forEach((slope, month) => {
        if (slope > 0) [offsets[2 * month + (key % 2)], pairs[2 * month + (key % 2)]] = [key * FIGURE, slope];
      });
      const first = Math.max(
        slopes.findIndex((slope) => slope > 0),
        0,
      );
      return [first, slopes.findLastIndex((slope) => slope > 0) + 1, heap.append(slopes)];
    });
    const address = heap.appendWholes(wholes);
    this.list = [address, address + tenors.length * KEY_RATE_SIZE];
    this.byMonth = [heap.appendWholes(offsets), heap.append(pairs)];
  }
}
