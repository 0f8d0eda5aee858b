import type { Kernel } from './instance.js';

const PAGE = 65_536;
const CACHE_LINE = 64;

/** 2^52 + n holds n in its low 32 bits, so the kernel reads a count, an address or flags without converting. */
export const asWhole = (n: number): number => 0x10_0000_0000_0000 + n;

/** Lays out one tile in the kernel's memory. Lengths are in doubles and addresses in bytes. */
export class Heap {
  private top: number;
  private doubles: Float64Array;

  constructor(private readonly kernel: Kernel) {
    this.top = kernel.heapBase();
    this.doubles = new Float64Array(kernel.memory.buffer);
  }

  /** Space that starts on a cache line, and holds whatever an earlier tile left there. */
  reserve(length: number): number {
    return this.take(length, CACHE_LINE);
  }

  zeros(length: number): number {
    const address = this.reserve(length);
    this.view(address, length).fill(0);
    return address;
  }

  append(values: ArrayLike<number>): number {
    const address = this.take(values.length, 8);
    this.write(address, values);
    return address;
  }

  write(address: number, values: ArrayLike<number>): void {
    this.doubles.set(values, address / 8);
  }

  /** Valid until more space is taken. */
  view(address: number, length: number): Float64Array {
    return this.doubles.subarray(address / 8, address / 8 + length);
  }

  private take(length: number, alignment: number): number {
    const address = Math.ceil(this.top / alignment) * alignment;
    this.top = address + length * 8;
    const size = this.doubles.byteLength;
    if (this.top > size) {
      this.kernel.memory.grow(Math.ceil(Math.max(this.top - size, size / 4) / PAGE));
      this.doubles = new Float64Array(this.kernel.memory.buffer);
    }
    return address;
  }
}
