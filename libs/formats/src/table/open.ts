import { findName, InputError, suggestion } from '#errors';
import { openText } from '../encoding.js';
import type { ReadingOptions } from '../options.js';
import { firstBytes, type Source } from '../source.js';
import type { Trace } from '../trace.js';
import { quoted } from '../warnings.js';
import { DELIMITERS, delimitedGrid } from './delimited.js';
import { textOf, type FileGrids } from './grid.js';
import { guessHeader } from './guess-header.js';
import { type TableShape } from './header.js';
import { mappingFaults, namedColumns } from './naming.js';
import { Table, type TablePlace } from './table.js';
import { workbookGrids } from './workbook.js';

const OTHER_FORMATS = [
  ['d0cf11e0', 'this is a legacy .xls workbook, or one with a password; save it as .xlsx with no password'],
  ['1f8b', 'this is a gzip archive; unpack it first'],
  ['25504446', 'this is a PDF document; save the table as CSV or .xlsx'],
] as const;

export interface TableFile extends FileGrids {
  readonly trace?: Trace;
}

export async function openTableFile(source: Source, options: ReadingOptions = {}): Promise<TableFile> {
  const { name, trace } = source;
  const file = { name, options, trace, ...(await gridsOf(source, options)) };
  if (trace) trace.file = file;
  return file;
}

async function gridsOf(
  source: Source,
  { sheet, encoding }: ReadingOptions,
): Promise<Pick<TableFile, 'grids' | 'warnings' | 'encoding'>> {
  const { name } = source;
  const refuse = (cause: string): InputError => new InputError({ file: name, cause });
  const signature = (await firstBytes(source, 4)).toString('hex');
  if (signature === '504b0304') {
    const all = await workbookGrids(source);
    if (sheet === undefined) return { grids: all, warnings: [] };
    const names = all.map((grid) => grid.sheet ?? '');
    const at = findName(names, sheet);
    if (at < 0) throw refuse(`there is no visible sheet ${quoted(sheet)}${suggestion(sheet, names)}`);
    return { grids: [all[at]], warnings: [] };
  }
  const other = OTHER_FORMATS.find(([start]) => signature.startsWith(start));
  if (other) throw refuse(other[1]);
  const text = await openText(source, encoding);
  if (text.head.trim() === '') throw refuse('the file is empty');
  const idle = sheet === undefined ? [] : [`${name}: sheet has no effect, because this is not a workbook`];
  return {
    grids: DELIMITERS.map((mark) => delimitedGrid(name, text, mark)),
    warnings: [...text.warnings, ...idle],
    encoding: text.encoding,
  };
}

/** The one table of a given shape in a file. */
export async function findTable(file: TableFile, shape: TableShape): Promise<Table> {
  if (file.trace) file.trace.shape = shape;
  const found: TablePlace[] = [];
  for (const grid of file.grids) {
    const rows = await grid.head();
    const at = rows.findIndex((row) => shape.isHeader(namedColumns(row, shape, file.options)));
    if (at >= 0) found.push({ grid, header: rows[at], titles: rows.slice(0, at), next: rows.at(at + 1) });
  }
  if (found.length === 0) throw await noHeader(file, shape);
  if (found.length > 1 && found[0].grid.sheet !== undefined) {
    const sheets = found.map(({ grid }) => quoted(grid.sheet ?? '')).join(', ');
    throw new InputError({
      file: file.name,
      cause: `the sheets ${sheets} each hold such a table; set sheet to one of them`,
    });
  }
  const best = found.reduce((a, b) => (b.header.cells.length > a.header.cells.length ? b : a));
  const table = new Table(file, shape, best);
  if (file.trace) file.trace.table ??= table;
  return table;
}

async function noHeader({ name, grids, options }: TableFile, shape: TableShape): Promise<InputError> {
  const { header, isData } = (await guessHeader(grids)) ?? {};
  const seen = header ? `; row ${header.number} has ${quoted(header.cells.map(textOf).join(', '))}` : '';
  const fix = header && !isData ? '; rename the headers, or map them with columns' : '';
  const causes = header ? mappingFaults(header, shape, options) : [];
  return new InputError(
    [`expected a header row with ${shape.expected}${seen}${fix}`, ...causes].map((cause) => ({
      file: name,
      cause,
    })),
  );
}

export const openTable = async (
  source: Source,
  shape: TableShape,
  options?: ReadingOptions,
): Promise<Table> => findTable(await openTableFile(source, options), shape);
