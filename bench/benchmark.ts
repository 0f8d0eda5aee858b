import { parseArgs } from 'node:util';
import { quantile } from '#numerics';

const size = { type: 'string' } as const;

/** `npm run bench -- NAME [WORD...] [--policies N] [--scenarios N] [--rounds N]` */
export const ARGUMENTS = parseArgs({
  options: { policies: size, scenarios: size, rounds: size },
  allowPositionals: true,
});

/** A size that the command line may change, for a shorter run. */
export function sized(option: keyof typeof ARGUMENTS.values, usual: number): number {
  const value = Number(ARGUMENTS.values[option] ?? usual);
  if (!Number.isInteger(value) || value < 1) throw new Error(`--${option} must be a whole number above zero`);
  return value;
}

export interface Benchmark {
  /** What `npm run bench -- NAME` calls it. */
  readonly name: string;
  readonly description: string;
  /** Prints its figures, and gives the checks that failed. */
  run(): string[] | Promise<string[]>;
}

/**
 * The least processor time that `work` takes in `repeats` runs, with its last result. Processor time is steadier
 * than the clock's on a busy machine, and the least of several leaves out compiling.
 */
export function timed<T>(work: () => T, repeats = 3): { seconds: number; result: T } {
  let least = Infinity;
  for (let run = 1; ; run++) {
    const start = process.cpuUsage();
    const result = work();
    const { user, system } = process.cpuUsage(start);
    least = Math.min(least, (user + system) / 1e6);
    if (run >= repeats) return { seconds: least, result };
  }
}

export const median = (values: readonly number[]): number =>
  quantile(
    values.toSorted((a, b) => a - b),
    0.5,
  );

/** The median of several rounds, with their range: a shared machine's speed can halve from one second to the next. */
export function withRange(values: readonly number[], digits: number): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(digits),
  );
  return `${middle} (${least}–${most})`;
}

export const ratios = (values: readonly number[], others: readonly number[]): number[] =>
  values.map((value, i) => value / others[i]);

/** The first column is set to the left and the others to the right. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => (row[i] ?? '').length)));
  for (const row of rows) {
    console.log(
      row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join('  '),
    );
  }
}
