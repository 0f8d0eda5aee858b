import { textOf, type Grid, type Row } from '../table/grid.js';
import { columnsOf, keyOf, type TableShape } from '../table/header.js';
import type { TableFile } from '../table/open.js';

/** For a publisher's layout whose header repeats or omits names: the second "Bid" becomes "Bid (2)", and a blank "(16)". */
export function numberingRepeats(file: TableFile, isLayout: TableShape['isHeader']): TableFile {
  const numbered = (row: Row): Row => {
    const keys = row.cells.map((cell) => keyOf(textOf(cell)));
    const cells = row.cells.map((cell, i) => {
      if (keys[i] === '' && keys.slice(i).some(Boolean)) return `(${i + 1})`;
      const earlier = keys.slice(0, i).filter((key) => key !== '' && key === keys[i]).length;
      return earlier > 0 ? `${textOf(cell)} (${earlier + 1})` : cell;
    });
    return { ...row, cells };
  };
  const grids = file.grids.map((grid): Grid => ({
    sheet: grid.sheet,
    delimiter: grid.delimiter,
    epoch: grid.epoch,
    batches: () => grid.batches(),
    head: async () => (await grid.head()).map((row) => (isLayout(columnsOf(row)) ? numbered(row) : row)),
  }));
  return { ...file, grids };
}
