/** Users' text must not drive the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\uFFFD');

export const printJson = (value: unknown): void => console.log(JSON.stringify(value, null, 2));

export const decimal = (value: number, digits = 2): string =>
  value
    .toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    .replace(/^-([0.]+)$/, '$1');

export const whole = (value: number): string => decimal(value, 0);

/** An ISO instant, to the second. */
export const instant = (iso: string | null): string => (iso ? `${iso.slice(0, 19).replace('T', ' ')}Z` : '');

/** The first `textColumns` are aligned left and the figures after them right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells)
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`Warning: ${printable(warning)}`);
}
