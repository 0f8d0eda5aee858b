import { InputError } from '#errors';
import type { Memory } from '../code/portable.js';

const PAGE = 65_536;
const CACHE_LINE = 64;
/** Addresses are signed 32-bit numbers. */
const MOST_BYTES = 0x7f00_0000;
/** Below this lie the shared numbers. It also keeps an address positive when a whole term of months is taken from it. */
const START = 32_768;

/** Lays out one tile in the kernel's memory. Lengths and addresses are in bytes. */
export class Heap {
  /** Valid until more space is taken. */
  doubles: Float64Array;
  wholes: Int32Array;
  private top = START;

  constructor(private readonly memory: Memory) {
    this.doubles = new Float64Array(memory.buffer);
    this.wholes = new Int32Array(memory.buffer);
  }

  /** Space that starts on a cache line, and holds whatever an earlier tile left there. */
  reserve(bytes: number): number {
    return this.take(bytes, CACHE_LINE);
  }

  zeros(bytes: number): number {
    const address = this.reserve(bytes);
    this.view(address, bytes).fill(0);
    return address;
  }

  append(values: ArrayLike<number>): number {
    const address = this.take(values.length * 8, 8);
    this.doubles.set(values, address / 8);
    return address;
  }

  appendWholes(values: ArrayLike<number>): number {
    const address = this.take(values.length * 4, 4);
    this.wholes.set(values, address / 4);
    return address;
  }

  /** Valid until more space is taken. */
  view(address: number, bytes: number): Float64Array {
    return this.doubles.subarray(address / 8, (address + bytes) / 8);
  }

  private take(bytes: number, alignment: number): number {
    const address = Math.ceil(this.top / alignment) * alignment;
    this.top = address + bytes;
    const size = this.doubles.byteLength;
    if (this.top > size) {
      if (this.top > MOST_BYTES)
        throw new InputError('a shard needs more than 2 GB of memory; set a lower shards.policies');
      this.memory.grow(Math.ceil((Math.min(Math.max(this.top, 1.25 * size), MOST_BYTES) - size) / PAGE));
      this.doubles = new Float64Array(this.memory.buffer);
      this.wholes = new Int32Array(this.memory.buffer);
    }
    return address;
  }
}

const CHUNK = 262_144;

/** Space that one batch of policies after another uses, so that it stays in cache. */
export class Arena {
  used = 0;
  private readonly chunks: { address: number; bytes: number }[] = [];
  private chunk = 0;
  private offset = 0;

  constructor(private readonly heap: Heap) {}

  take(wanted: number): number {
    const bytes = Math.ceil(wanted / CACHE_LINE) * CACHE_LINE;
    while (this.chunk < this.chunks.length && this.offset + bytes > this.chunks[this.chunk].bytes) {
      [this.chunk, this.offset] = [this.chunk + 1, 0];
    }
    if (this.chunk === this.chunks.length) {
      const size = Math.max(CHUNK, 2 * bytes);
      this.chunks.push({ address: this.heap.reserve(size), bytes: size });
    }
    this.used += bytes;
    this.offset += bytes;
    return this.chunks[this.chunk].address + this.offset - bytes;
  }

  reset(): void {
    this.used = this.chunk = this.offset = 0;
  }
}
