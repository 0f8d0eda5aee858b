import { findName, InputError, suggestion } from '#errors';
import { openText } from '../encoding.js';
import type { ReadingOptions } from '../options.js';
import type { Source } from '../source.js';
import type { Trace } from '../trace.js';
import { quoted } from '../warnings.js';
import { DELIMITERS, delimitedGrid, paddedGrid } from './delimited.js';
import { textOf, type FileGrids, type Grid, type Row } from './grid.js';
import { guessHeader } from './guess-header.js';
import { type TableShape } from './header.js';
import { mappingFaults, namedColumns } from './naming.js';
import { isNumber } from './numbers.js';
import { prophetGrid } from './prophet.js';
import { Table, type TablePlace } from './table.js';
import { unpack, type Unpacked } from './unpack.js';
import { workbookGrids } from './workbook.js';

const PARQUET = '50415231';
/** Matching a header takes time with the square of its width. */
const MOST_COLUMNS = 4000;

const OTHER_FORMATS = [
  ['d0cf11e0', 'this is a legacy .xls workbook, or one with a password; save it as .xlsx with no password'],
  ['377abcaf', 'this is a 7-Zip archive; unpack it, or pack it with zip or gzip'],
  ['25504446', 'this is a PDF document; save the table as CSV or .xlsx'],
] as const;

export interface TableFile extends FileGrids {
  readonly trace?: Trace;
}

export const openTableFile = async (source: Source, options: ReadingOptions = {}): Promise<TableFile> =>
  tableFileOf(await unpack(source, options.member), options);

export async function tableFileOf(source: Unpacked, options: ReadingOptions = {}): Promise<TableFile> {
  const { name, trace, packing, workbook } = source;
  const { warnings = [], ...grids } = await gridsOf(source, options);
  const idle = [
    options.sheet !== undefined && !workbook && 'sheet has no effect, because this is not a workbook',
    options.member !== undefined &&
      packing !== 'zip' &&
      'member has no effect, because this is not a zip archive',
  ].flatMap((cause) => (cause ? `${name}: ${cause}` : []));
  const file = { name, options, trace, packing, ...grids, warnings: [...warnings, ...idle] };
  if (trace) trace.file = file;
  return file;
}

async function gridsOf(
  source: Unpacked,
  { sheet, encoding }: ReadingOptions,
): Promise<Pick<TableFile, 'grids' | 'padded' | 'encoding'> & { warnings?: readonly string[] }> {
  const { name, signature, workbook } = source;
  const refuse = (cause: string): InputError => new InputError({ file: name, cause });
  if (workbook) {
    const all = await workbookGrids(name, workbook);
    if (sheet === undefined) return { grids: all };
    const names = all.map((grid) => grid.sheet ?? '');
    const at = findName(names, sheet);
    if (at < 0) throw refuse(`there is no visible sheet ${quoted(sheet)}${suggestion(sheet, names)}`);
    return { grids: [all[at]] };
  }
  if (signature === PARQUET) return { grids: [await (await import('./parquet.js')).parquetGrid(source)] };
  const other = OTHER_FORMATS.find(([start]) => signature.startsWith(start));
  if (other) throw refuse(other[1]);
  const text = await openText(source, encoding);
  if (text.head.trim() === '') throw refuse('the file is empty');
  return {
    grids: DELIMITERS.map((mark) => delimitedGrid(name, text, mark)),
    padded: paddedGrid(name, text),
    warnings: text.warnings,
    encoding: text.encoding,
  };
}

async function placeIn(plain: Grid, shape: TableShape, options: ReadingOptions): Promise<TablePlace[]> {
  const first = await plain.head();
  const grid = prophetGrid(plain, first) ?? plain;
  const head = grid === plain ? first : await grid.head();
  const rows = shape.unstack?.(head) ?? head;
  // A line of prose has words between spaces too, but no row of as many figures below it.
  const isAboveData = ({ cells }: Row, next?: Row): boolean =>
    next?.cells.length === cells.length && next.cells.some((cell) => isNumber(textOf(cell)));
  const at = rows.findIndex(
    (row, i) =>
      row.cells.length <= MOST_COLUMNS &&
      (grid.delimiter !== ' ' || isAboveData(row, rows.at(i + 1))) &&
      shape.isHeader(namedColumns(row, shape, options)),
  );
  return at < 0 ? [] : [{ grid, header: rows[at], titles: rows.slice(0, at), below: rows.slice(at + 1) }];
}

/** The one table of a given shape in a file. */
export async function findTable(file: TableFile, shape: TableShape): Promise<Table> {
  if (file.trace) file.trace.shape = shape;
  const found: TablePlace[] = [];
  for (const grid of file.grids) found.push(...(await placeIn(grid, shape, file.options)));
  if (found.length === 0 && file.padded) found.push(...(await placeIn(file.padded, shape, file.options)));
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
  const { grid, header, isData } = (await guessHeader(grids)) ?? {};
  if (header && header.cells.length > MOST_COLUMNS)
    return new InputError({
      file: name,
      row: header.number,
      cause: `a table may have ${MOST_COLUMNS} columns at most`,
    });
  const seen = header ? `; row ${header.number} has ${quoted(header.cells.map(textOf).join(', '))}` : '';
  // Only a header that has a name can be mapped, and every table has at least two columns.
  const mappable = !grid?.takesNoOptions && (header?.cells.filter((cell) => cell !== '').length ?? 0) > 1;
  const fix = mappable && !isData ? '; rename the headers, or map them with columns' : '';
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
