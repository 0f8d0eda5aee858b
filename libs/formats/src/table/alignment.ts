// Whether a row's cells stand under the right headers.
import type { FaultList } from '#errors';
import { quoted, type WarningList } from '../warnings.js';
import { isBlank, textOf, type Grid, type Row } from './grid.js';
import { columnIndex } from './sheet.js';

export interface Alignment {
  readonly grid: Grid;
  readonly header: Row;
  /** The places of the columns that have a header, and of those among them that are read. */
  readonly named: ReadonlySet<number>;
  readonly used: ReadonlySet<number>;
  readonly faults: FaultList;
  readonly warnings: WarningList;
}

const widthOf = (places: ReadonlySet<number>): number =>
  [...places].reduce((most, i) => Math.max(most, i + 1), 0);

/**
 * A delimiter at the end of every line is harmless. On some lines only, it may be an unquoted 1,000 that has pushed the
 * other cells along, so every row must have the same width, unless it lacks only last cells that are not read.
 */
function widthCheck({ grid, header, named, used, faults, warnings }: Alignment): (row: Row) => boolean {
  const headerWidth = header.cells.length;
  const headed = widthOf(named);
  // Between spaces an empty cell leaves no trace, so any of them may be the missing one.
  const least = grid.delimiter === ' ' ? headed : widthOf(used);
  const refuse = ({ number, cells }: Row): false => {
    const quotable = cells.length > headerWidth && grid.delimiter !== ' ';
    const hint = quotable ? `; quote any cell that holds ${quoted(grid.delimiter ?? '')}` : '';
    faults.add({
      row: number,
      cause: `the row has ${cells.length} cells and the header has ${headerWidth}${hint}`,
    });
    return false;
  };
  let first: Row | undefined;
  return (row) => {
    const width = row.cells.length;
    if (width < least || (width > headerWidth && !isBlank(row.cells.slice(headerWidth)))) return refuse(row);
    if (width < headed) {
      warnings.add({
        row: row.number,
        cause: 'the row is short; the missing cells are taken to be its last, which are not read',
      });
      return true;
    }
    first ??= row;
    if (width === first.cells.length) {
      if (width > headerWidth && row === first)
        warnings.add({ row: row.number, cause: 'the rows end in empty cells that have no header' });
      return true;
    }
    if (width !== headerWidth) return refuse(row);
    refuse(first);
    first = row;
    return true;
  };
}

/** Tells the rows of data from the others, for which it adds a fault or a warning. */
export function alignmentCheck(alignment: Alignment): (row: Row) => boolean {
  const { grid, header, named, used, faults, warnings } = alignment;
  const fitsWidth = grid.delimiter === undefined ? () => true : widthCheck(alignment);
  // R and pandas write row names in a first column with no header.
  let firstUnnamed = 1;
  while (named.has(firstUnnamed)) firstUnnamed++;
  return (row) => {
    const { number, cells, merged } = row;
    if (merged !== undefined) {
      const [from, to = from] = merged.split(':').map(columnIndex);
      if ([...used].some((i) => i >= from && i <= to))
        faults.add({ row: number, cause: `the cells ${merged} are merged; unmerge them and fill each one` });
      return false;
    }
    if (!fitsWidth(row)) return false;
    let strays = false;
    for (let i = firstUnnamed; i < cells.length; i++) {
      if (cells[i] === '' || named.has(i)) continue;
      const place = { row: number, column: String(i + 1) };
      if (grid.delimiter !== undefined && cells.length > header.cells.length) {
        faults.add({ ...place, cause: `${quoted(textOf(cells[i]))} is in a column with no header` });
        return false;
      }
      warnings.add({ ...place, cause: 'this is not read: the column has no header' });
      strays = true;
    }
    // A note beside the table may run on below it.
    return !strays || cells.some((cell, i) => cell !== '' && named.has(i));
  };
}
