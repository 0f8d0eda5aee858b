import { textOf, type Grid, type Row } from '../table/grid.js';
import { guessHeader } from '../table/guess-header.js';
import { columnsOf } from '../table/header.js';
import type { Trace } from '../trace.js';
import { quoted } from '../warnings.js';

const PREVIEW_ROWS = 10;
const MOST_COLUMNS = 500;
const LONGEST_CELL = 200;
const DELIMITER_NAMES: Readonly<Record<string, string>> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
  ' ': 'spaces',
};

export interface Layout {
  /** One sentence. */
  format: string;
  columns: { header: string; readAs: string | null }[];
  /** Our names that a column can be mapped to. */
  fields: string[];
  /** The first rows, aligned with `columns`. */
  preview: { row: number; cells: string[] }[];
}

const container = ({ sheet, format, delimiter = '' }: Grid, encoding = ''): string =>
  format === 'Parquet'
    ? 'A Parquet table'
    : sheet === undefined
      ? `${encoding.replace(/^windows/i, 'Windows').replace(/^(?:utf|iso|cp).*/i, (name) => name.toUpperCase())} text with ${DELIMITER_NAMES[delimiter]}`
      : `Sheet ${quoted(sheet)} of a workbook`;

/** What a reader saw. Where it found no header that it knew, the likeliest is shown, so that it can be mapped. */
export async function describeLayout({ file, shape, table, layout }: Trace): Promise<Layout> {
  const fields = [...(shape?.fields ?? [])];
  // A publisher's layout that is not one table has no columns to map.
  const guess = table || layout ? undefined : await guessHeader(file?.grids ?? []);
  const place = table ?? guess;
  if (!place)
    return {
      format: layout ? `This is ${layout}.` : 'No table was found.',
      columns: [],
      fields,
      preview: [],
    };

  const { grid, header } = place;
  const headless = guess?.isData ?? false;
  const rows: Row[] = (await grid.head())
    .filter(({ number, merged }) => !merged && number > (table?.units ?? header).number - Number(headless))
    .slice(0, PREVIEW_ROWS);
  const shown = columnsOf(header)
    .filter(({ key, index }) => key !== '' || rows.some(({ cells }) => textOf(cells[index]) !== ''))
    .slice(0, MOST_COLUMNS);
  const columns = shown.map(({ index, header }) => ({
    header: headless ? String(index + 1) : header,
    readAs:
      [...(table?.readAs ?? [])].find(([column]) => (column.origin ?? column.index) === index)?.[1] ?? null,
  }));
  const packed = file?.packing ? `, packed with ${file.packing}` : '';
  const setOut = layout ?? (grid.format === 'Prophet' ? "Prophet's" : undefined);
  const where =
    grid.format === 'Parquet'
      ? 'its rows are numbered from 1'
      : headless
        ? 'there is no header'
        : `the header ${table ? 'is' : 'seems to be'} on row ${header.number}`;
  const units = table?.units ? `, with units on row ${table.units.number}` : '';
  return {
    format: `${container(grid, file?.encoding)}${packed}${setOut ? `, set out as ${setOut}` : ''}; ${where}${units}.`,
    columns,
    fields: [...new Set([...fields, ...columns.flatMap(({ readAs }) => readAs ?? [])])],
    preview: rows.map(({ number, cells }) => ({
      row: number,
      cells: shown.map(({ index }) => textOf(cells[index]).slice(0, LONGEST_CELL)),
    })),
  };
}
