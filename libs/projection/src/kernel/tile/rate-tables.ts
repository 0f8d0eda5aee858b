import type { Heap } from './heap.js';

/** Bounds the search where many tables start alike. */
const MOST_CANDIDATES = 32;

function startsWith(table: Float64Array, start: Float64Array): boolean {
  if (table.length < start.length) return false;
  if (table.byteOffset === start.byteOffset && table.buffer === start.buffer) return true;
  for (let i = 0; i < start.length; i++) if (table[i] !== start[i]) return false;
  return true;
}

/** Monthly tables in the kernel's memory. Policies with the same rates share a copy, which keeps it in cache. */
export class RateTables {
  private readonly byFirstRate = new Map<number, { rates: Float64Array; address: number }[]>();

  constructor(private readonly heap: Heap) {}

  addressOf(rates: Float64Array): number {
    const candidates = this.byFirstRate.get(rates[0]) ?? [];
    const known = candidates.find((table) => startsWith(table.rates, rates));
    if (known) return known.address;
    const address = this.heap.append(rates);
    this.byFirstRate.set(rates[0], [{ rates, address }, ...candidates.slice(0, MOST_CANDIDATES - 1)]);
    return address;
  }
}
