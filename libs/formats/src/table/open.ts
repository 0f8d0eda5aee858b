import { InputError } from '#errors';
import { openText } from '../encoding.js';
import { firstBytes, type Source } from '../source.js';
import { quoted } from '../warnings.js';
import { DELIMITERS, delimitedGrid } from './delimited.js';
import { textOf, type Grid, type Row } from './grid.js';
import { columnsOf, type TableShape } from './header.js';
import { Table } from './table.js';
import { workbookGrids } from './workbook.js';

const OTHER_FORMATS = [
  ['d0cf11e0', 'this is a legacy .xls workbook, or one with a password; save it as .xlsx with no password'],
  ['1f8b', 'this is a gzip archive; unpack it first'],
  ['25504446', 'this is a PDF document; save the table as CSV or .xlsx'],
] as const;

/** The ways to see a file as rows: one for each sheet, or for each delimiter that it might use. */
export interface TableFile {
  readonly name: string;
  readonly grids: readonly Grid[];
  readonly warnings: readonly string[];
}

export async function openTableFile(source: Source): Promise<TableFile> {
  const { name } = source;
  const signature = (await firstBytes(source, 4)).toString('hex');
  if (signature === '504b0304') return { name, grids: await workbookGrids(source), warnings: [] };
  const other = OTHER_FORMATS.find(([start]) => signature.startsWith(start));
  if (other) throw new InputError({ file: name, cause: other[1] });
  const text = await openText(source);
  if (text.head.trim() === '') throw new InputError({ file: name, cause: 'the file is empty' });
  return { name, grids: DELIMITERS.map((mark) => delimitedGrid(name, text, mark)), warnings: text.warnings };
}

/** The one table of a given shape in a file. */
export async function findTable(file: TableFile, shape: TableShape): Promise<Table> {
  const found: { grid: Grid; header: Row; titles: readonly Row[] }[] = [];
  let widest: Row | undefined;
  for (const grid of file.grids) {
    const rows = await grid.head();
    const at = rows.findIndex((row) => shape.isHeader(columnsOf(row)));
    if (at >= 0) found.push({ grid, header: rows[at], titles: rows.slice(0, at) });
    for (const row of rows) if (row.cells.length > (widest?.cells.length ?? 0)) widest = row;
  }
  if (found.length === 0) {
    const seen = widest ? `; row ${widest.number} has ${quoted(widest.cells.map(textOf).join(', '))}` : '';
    throw new InputError({ file: file.name, cause: `expected a header row with ${shape.expected}${seen}` });
  }
  if (found.length > 1 && found[0].grid.sheet !== undefined) {
    const sheets = found.map(({ grid }) => quoted(grid.sheet ?? '')).join(', ');
    throw new InputError({
      file: file.name,
      cause: `the sheets ${sheets} each hold such a table; keep one, and hide or delete the others`,
    });
  }
  const best = found.reduce((a, b) => (b.header.cells.length > a.header.cells.length ? b : a));
  return new Table(file, best.grid, best.header, best.titles);
}

export const openTable = async (source: Source, shape: TableShape): Promise<Table> =>
  findTable(await openTableFile(source), shape);
