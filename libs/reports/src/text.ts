import { present, type ReportDocument } from './document.js';
import { asTable, shownIn, type ShownBlock, type ShownTable } from './shown.js';

/** Of a description. The first column names its row, and is never cut. */
const LONGEST_TEXT = 40;

/** Users' text must not drive the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\uFFFD');

function tableLines({ title, columns, rows }: ShownTable, mostRows: number): string[] {
  const cut = (text: string, i: number): string =>
    i > 0 && columns[i].kind === 'text' && text.length > LONGEST_TEXT
      ? `${text.slice(0, LONGEST_TEXT - 1)}…`
      : text;
  // The title stands in an empty corner, to save a line.
  const inCorner = columns[0].label === '';
  const grid = [
    columns.map(({ label }, i) => (i === 0 && inCorner ? title : label)),
    ...rows
      .slice(0, mostRows)
      .map(({ cells, indent = 0 }) =>
        cells.map(({ text }, i) => (i === 0 ? '  '.repeat(indent) : '') + cut(text, i)),
      ),
  ];
  const widths = columns.map((_, i) => grid.reduce((most, row) => Math.max(most, row[i].length), 0));
  const pad = (text: string, i: number): string =>
    columns[i].kind === 'figure' ? text.padStart(widths[i]) : text.padEnd(widths[i]);
  return present([
    !inCorner && title,
    ...grid.map((row) => row.map(pad).join('  ').trimEnd()),
    rows.length > mostRows && `… and ${rows.length - mostRows} more rows, which --out and --json give`,
  ]);
}

function linesOf(block: ShownBlock, mostRows: number): string[] {
  if (block.type === 'table') return tableLines(block, mostRows);
  if (block.type === 'headline') return tableLines(asTable(block), mostRows);
  if (block.type !== 'notes') return [];
  return block.title ? [block.title, ...block.notes.map((note) => `- ${note}`)] : [...block.notes];
}

/** For the terminal. A table's note is left out, so its title and labels must give its units. */
export function textOf(document: ReportDocument, mostRows = Infinity): string {
  const { title, subtitle, units, sections } = shownIn('terminal', document);
  return [
    present([title, subtitle, units]),
    ...sections.flatMap(({ blocks }) => blocks.map((block) => linesOf(block, mostRows))),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join('\n'))
    .join('\n\n');
}
