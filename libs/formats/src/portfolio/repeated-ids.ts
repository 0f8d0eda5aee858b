import { unescapeFormula } from '../csv-writer.js';
import { textOf } from '../table/grid.js';
import type { Column } from '../table/header.js';
import type { Table } from '../table/table.js';
import { quoted } from '../warnings.js';

const BUCKET_BITS = 12;
const WORD = 0x1_0000_0000;
/** How many fingerprints one more pass over the file looks for. */
const SUSPECTS_A_PASS = 20_000;

function mixed(word: number): number {
  const half = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const whole = Math.imul(half ^ (half >>> 13), 0xc2b2ae35);
  return (whole ^ (whole >>> 16)) >>> 0;
}

/** 44 bits, from two independent hashes. */
function fingerprint(id: string): number {
  let [low, high] = [0x811c9dc5, id.length];
  for (let i = 0; i < id.length; i++) {
    const code = id.charCodeAt(i);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(((high << 5) | (high >>> 27)) ^ code, 0x9e3779b1);
  }
  return (mixed(high) >>> (32 - BUCKET_BITS)) * WORD + mixed(low);
}

/**
 * Finds repeated ids in about six bytes each. The top bits of an id's fingerprint choose a bucket, and the rest are
 * kept in it. Fingerprints that repeat are only suspects, which the file's own text then confirms or clears.
 */
export class RepeatedIds {
  private readonly buckets = new Map<number, { words: Uint32Array; length: number }>();

  constructor(private readonly hash = fingerprint) {}

  add(id: string): void {
    const print = this.hash(id);
    const top = Math.floor(print / WORD);
    let bucket = this.buckets.get(top);
    if (!bucket) this.buckets.set(top, (bucket = { words: new Uint32Array(16), length: 0 }));
    if (bucket.length === bucket.words.length) {
      const longer = new Uint32Array(Math.ceil(bucket.length * 1.25) + 48);
      longer.set(bucket.words);
      bucket.words = longer;
    }
    bucket.words[bucket.length++] = print >>> 0;
  }

  /** Adds a fault for each repeat that it finds, and finds some if there are any. */
  async report(table: Table, column: Column): Promise<void> {
    const before = table.faults.count;
    for (const suspects of this.suspects()) {
      const rowOfId = new Map<string, number>();
      for await (const rows of table.body()) {
        for (const row of rows) {
          const id = unescapeFormula(textOf(row.cells[column.index]));
          if (id === '' || !suspects.has(this.hash(id))) continue;
          const earlier = rowOfId.get(id);
          if (earlier === undefined) rowOfId.set(id, row.number);
          else
            table.faults.add({
              row: row.number,
              column: column.header,
              cause: `${quoted(id)} is repeated from row ${earlier}`,
            });
        }
      }
      if (table.faults.count > before) return;
    }
  }

  private *suspects(): Generator<ReadonlySet<number>> {
    let found = new Set<number>();
    for (const [top, { words, length }] of this.buckets) {
      const sorted = words.subarray(0, length).sort();
      for (let i = 1; i < length; i++) if (sorted[i] === sorted[i - 1]) found.add(top * WORD + sorted[i]);
      if (found.size < SUSPECTS_A_PASS) continue;
      yield found;
      found = new Set();
    }
    if (found.size > 0) yield found;
  }
}
