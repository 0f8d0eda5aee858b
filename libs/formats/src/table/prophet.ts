// Prophet's files: lines of settings, a header that starts with "!", and rows of data that start with "*".
import { textOf, type Grid, type Row } from './grid.js';

const HEADER_MARK = /^!\d*$/;
/** Lines that describe the columns, which may stand below the header too. */
const DESCRIPTION = /^(?:&|variable_types|output_format|numlines)$/i;
const END = '##END##';

const markOf = ({ cells }: Row): string => textOf(cells[0]);

/** The grid as a plain table, if its first rows show it to be Prophet's. */
export function prophetGrid(grid: Grid, head: readonly Row[]): Grid | undefined {
  const header = head.find((row) => row.cells.length > 1 && HEADER_MARK.test(markOf(row)));
  if (!header || !head.some((row) => row.number > header.number && markOf(row) === '*')) return undefined;
  const count = head.find((row) => markOf(row).toUpperCase() === 'NUMLINES');
  const statedRows = parseInt(textOf(count?.cells[1]), 10);

  /** Gives a function that takes the rows in order. Prophet itself passes over a line with no star, or after the end. */
  const plainRows = (): ((rows: readonly Row[]) => Row[]) => {
    let ended = false;
    return (rows) =>
      rows.flatMap((row) => {
        const mark = markOf(row);
        ended ||= mark === END;
        if (row.number < header.number || mark === END || DESCRIPTION.test(mark)) return [];
        const isTable = row.number === header.number || (mark === '*' && !ended);
        return [isTable ? { ...row, cells: row.cells.with(0, '') } : { ...row, aside: true }];
      });
  };
  return {
    ...grid,
    format: 'Prophet',
    ...(statedRows >= 0 && { statedRows }),
    head: () => Promise.resolve(plainRows()(head).filter(({ aside }) => !aside)),
    async *batches() {
      const plain = plainRows();
      for await (const rows of grid.batches()) yield plain(rows);
    },
  };
}
