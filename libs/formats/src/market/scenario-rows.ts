/** Node 20 has resizable buffers, but the language level of our types does not. */
type Resizable = ArrayBuffer & { resize(bytes: number): void };
const Resizable = ArrayBuffer as unknown as new (
  bytes: number,
  limits: { maxByteLength: number },
) => Resizable;

const BLOCK_BYTES = 1 << 20;
/** The scenario's number, the month and the file's row. */
const KEYS = 3;

/** A scenario file's rows as they were read, packed in blocks. */
export class ScenarioRows {
  length = 0;
  private readonly blocks: { buffer: Resizable; figures: Float64Array; keys: Uint32Array }[] = [];
  private readonly perBlock: number;

  /** `width` is the number of figures in a row. */
  constructor(private readonly width: number) {
    this.perBlock = Math.ceil(BLOCK_BYTES / (8 * width));
  }

  push(scenario: number, month: number, row: number, values: Float64Array): void {
    const { perBlock, width } = this;
    const at = this.length++ % perBlock;
    if (at === 0) {
      const bytes = perBlock * (8 * width + 4 * KEYS);
      const buffer = new Resizable(bytes, { maxByteLength: bytes });
      const figures = new Float64Array(buffer, 0, perBlock * width);
      this.blocks.push({
        buffer,
        figures,
        keys: new Uint32Array(buffer, figures.byteLength, perBlock * KEYS),
      });
    }
    const { figures, keys } = this.blocks[this.blocks.length - 1];
    for (let i = 0; i < width; i++) figures[at * width + i] = values[i];
    keys[at * KEYS] = scenario;
    keys[at * KEYS + 1] = month;
    keys[at * KEYS + 2] = row;
  }

  scenario(record: number): number {
    return this.key(record, 0);
  }

  month(record: number): number {
    return this.key(record, 1);
  }

  row(record: number): number {
    return this.key(record, 2);
  }

  /**
   * One array for each figure, by the scenario's position and then by month. Each block's memory goes back to the
   * system as soon as it is copied, so the figures of a file that is in order are never held twice.
   */
  drain(positions: Uint32Array, months: number): Float64Array[] {
    const { perBlock, width } = this;
    const arrays = Array.from({ length: width }, () => new Float64Array(this.length));
    for (const [b, { buffer, figures, keys }] of this.blocks.splice(0).entries()) {
      const count = Math.min(perBlock, this.length - b * perBlock);
      for (let r = 0; r < count; r++) {
        const at = positions[keys[r * KEYS]] * (months + 1) + keys[r * KEYS + 1];
        for (let i = 0; i < width; i++) arrays[i][at] = figures[r * width + i];
      }
      buffer.resize(0);
    }
    return arrays;
  }

  private key(record: number, which: number): number {
    return this.blocks[Math.floor(record / this.perBlock)].keys[(record % this.perBlock) * KEYS + which];
  }
}
