import { signedFetch } from './client.js';

export function save(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

/** A plain link could not carry the key. */
export const download = async (path: string, name: string): Promise<void> =>
  save(await (await signedFetch(path)).blob(), name);

function csvCell(cell: string | number | null | undefined): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // Text that a spreadsheet would run as a formula stays text.
  return `"${(/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell) ? `'${cell}` : cell).replaceAll('"', '""')}"`;
}

export const saveCsv = (
  rows: readonly (readonly (string | number | null | undefined)[])[],
  name: string,
): void =>
  save(
    new Blob(['\ufeff', ...rows.map((row) => `${row.map(csvCell).join(',')}\r\n`)], { type: 'text/csv' }),
    name,
  );
