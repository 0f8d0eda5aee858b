import { FaultList, InputError } from '#errors';
import { quoted, WarningList } from '../warnings.js';
import { textOf, type Grid, type Row } from './grid.js';
import { columnsOf, type Column } from './header.js';
import { numberReadings } from './numbers.js';

const REMARKS = /^(?:remarks?|notes?|comments?|description)$/;

/** A header and the rows below it, with the faults and warnings that reading them has given. */
export class Table {
  /** The columns that have a header. */
  readonly columns: readonly Column[];
  readonly faults: FaultList;
  readonly warnings: WarningList;
  private readonly named: ReadonlySet<number>;

  constructor(
    file: { readonly name: string; readonly warnings: readonly string[] },
    readonly grid: Grid,
    private readonly header: Row,
    /** The rows above the header. */
    readonly titles: readonly Row[],
  ) {
    this.faults = new FaultList(file.name);
    this.warnings = new WarningList(file.name, file.warnings);
    this.columns = columnsOf(header).filter(({ key }) => key !== '');
    this.named = new Set(this.columns.map(({ index }) => index));

    const seen = new Map<string, Column>();
    for (const column of this.columns) {
      const earlier = seen.get(column.key);
      if (earlier) this.headerFault(`the header repeats ${quoted(earlier.header)}`, column);
      seen.set(column.key, column);
    }
    for (const { number, cells } of titles) {
      const readings = cells.map((cell) => numberReadings(textOf(cell)));
      const numbers = readings.filter(({ point, comma }) => (point ?? comma) !== undefined).length;
      if (numbers >= Math.max(2, this.columns.length / 4)) {
        this.faults.add({
          row: number,
          cause: `this looks like data, but the header is below it, on row ${header.number}`,
        });
      }
    }
  }

  /** The column that goes by any of these keys. */
  column(...keys: readonly string[]): Column | undefined {
    const [first, second] = this.columns.filter(({ key }) => keys.includes(key));
    if (second && second.key !== first.key)
      this.headerFault(`this means the same as ${quoted(first.header)}`, second);
    return first;
  }

  /** The columns of figures, where each is named by the user: all but `others` and any remarks. */
  figureColumns(others: readonly (Column | undefined)[]): Column[] {
    return this.columns.filter((column) => {
      const remarks = REMARKS.test(column.key);
      if (remarks) this.warnings.add({ column: column.header, cause: 'this is not read: it holds remarks' });
      return !remarks && !others.includes(column);
    });
  }

  headerFault(cause: string, column?: Column): void {
    this.faults.add({ row: this.header.number, ...(column && { column: column.header }), cause });
  }

  /** The rows below the header, unchecked. */
  async *body(): AsyncGenerator<readonly Row[]> {
    for await (const rows of this.grid.batches())
      yield rows.filter(({ number }) => number > this.header.number);
  }

  /** The rows whose cells line up with the header. The others become faults. */
  async *batches(): AsyncGenerator<readonly Row[]> {
    const fitsWidth = this.grid.delimiter === undefined ? () => true : this.widthCheck();
    try {
      for await (const rows of this.body())
        yield rows.filter((row) => fitsWidth(row) && this.hasHeaders(row));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) this.faults.add(fault);
      this.faults.throwIfAny();
    }
  }

  /**
   * A delimiter at the end of every line is harmless. On some lines only, it may be an unquoted 1,000 that has
   * pushed the other cells along, so every row must have the same width.
   */
  private widthCheck(): (row: Row) => boolean {
    const headerWidth = this.header.cells.length;
    const least = (this.columns.at(-1)?.index ?? 0) + 1;
    const refuse = ({ number, cells }: Row): false => {
      const hint =
        cells.length > headerWidth ? `; quote any cell that holds ${quoted(this.grid.delimiter ?? '')}` : '';
      this.faults.add({
        row: number,
        cause: `the row has ${cells.length} cells and the header has ${headerWidth}${hint}`,
      });
      return false;
    };
    let first: Row | undefined;
    return (row) => {
      const width = row.cells.length;
      if (width < least || textOf(row.cells[headerWidth]) !== '') return refuse(row);
      first ??= row;
      if (width === first.cells.length) {
        if (width > headerWidth && row === first) {
          this.warnings.add({ row: row.number, cause: 'the rows end in empty cells that have no header' });
        }
        return true;
      }
      if (width !== headerWidth) return refuse(row);
      refuse(first);
      first = row;
      return true;
    };
  }

  private hasHeaders({ number, cells, merged }: Row): boolean {
    if (merged !== undefined) {
      this.faults.add({
        row: number,
        cause: `the cells ${merged} are merged; unmerge them and fill each one`,
      });
      return false;
    }
    // R and pandas write row names in a first column with no header.
    for (let i = 1; i < cells.length; i++) {
      if (cells[i] === '' || this.named.has(i)) continue;
      this.faults.add({
        row: number,
        column: String(i + 1),
        cause: `${quoted(textOf(cells[i]))} is in a column with no header`,
      });
      return false;
    }
    return true;
  }
}
