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

/** The first column is set to the left and the others to the right. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => (row[i] ?? '').length)));
  for (const row of rows) {
    console.log(
      row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join('  '),
    );
  }
}
