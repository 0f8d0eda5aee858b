import { FaultList, InputError } from '#errors';
import type { ReadingOptions } from '../options.js';
import { quoted, WarningList } from '../warnings.js';
import type { DateOrder } from './dates.js';
import { textOf, type Cell, type Grid, type Row } from './grid.js';
import { columnsOf, keyOf, type Column, type TableShape } from './header.js';
import { isNote, isTotalsRow } from './margins.js';
import { mappingFaults, namedColumns, withUnit } from './naming.js';
import { isNumber, type DecimalMark } from './numbers.js';
import { isUnitsRow } from './units.js';

const REMARKS = /^(?:remarks?|notes?|comments?|description)$/;
const MOST_NOTES = 100;

export interface TablePlace {
  readonly grid: Grid;
  readonly header: Row;
  readonly titles: readonly Row[];
  /** The row below the header. */
  readonly next?: Row;
}

/** A header and the rows below it, with the faults and warnings that reading them has given. */
export class Table {
  readonly grid: Grid;
  readonly header: Row;
  /** The rows above the header. */
  readonly titles: readonly Row[];
  readonly units?: Row;
  readonly options: ReadingOptions;
  /** The columns that have a header, and then the user's constants. */
  readonly columns: readonly Column[];
  readonly faults: FaultList;
  readonly warnings: WarningList;
  /** Our name for each column that is read; null for one that is known to be left out. */
  readonly readAs = new Map<Column, string | null>();
  /** What has been found in the rows so far. `totals` is the last row of totals. */
  readonly found: {
    rows: number;
    skipped: number;
    totals?: Row;
    decimalMark?: DecimalMark;
    dateOrder?: DateOrder;
  } = { rows: 0, skipped: 0 };
  private readonly named: ReadonlySet<number>;
  private readonly constants: readonly Cell[];

  constructor(
    file: { readonly name: string; readonly warnings: readonly string[]; readonly options: ReadingOptions },
    private readonly shape: TableShape,
    { grid, header, titles, next }: TablePlace,
  ) {
    [this.grid, this.header, this.titles, this.options] = [grid, header, titles, file.options];
    this.units = next && isUnitsRow(next) ? next : undefined;
    this.faults = new FaultList(file.name);
    this.warnings = new WarningList(file.name, file.warnings);
    const written = columnsOf(header).filter(({ key }) => key !== '');
    this.named = new Set(written.map(({ index }) => index));
    const constants = Object.entries(this.options.constants ?? {});
    this.constants = constants.map(([, value]) =>
      typeof value === 'number' ? { value, text: String(value), percent: false } : value.trim(),
    );
    this.columns = [
      ...namedColumns(header, shape, this.options)
        .filter(({ key }) => key !== '')
        .map((column) => this.inUnit(column)),
      ...constants.map(([name], i) => ({
        index: header.cells.length + i,
        header: `constants.${name}`,
        name,
        key: keyOf(name),
        percent: false,
        stated: true,
      })),
    ];
    this.checkHeader(written);
  }

  private inUnit(column: Column): Column {
    const result = this.units ? withUnit(column, this.units, this.shape) : column;
    if (typeof result !== 'string') return result;
    this.faults.add({ row: this.units?.number, column: column.header, cause: result });
    return column;
  }

  private checkHeader(written: readonly Column[]): void {
    for (const cause of mappingFaults(this.header, this.shape, this.options)) this.headerFault(cause);
    const seen = new Map<string, Column>();
    for (const column of this.columns) {
      const earlier = seen.get(column.key);
      if (earlier && keyOf(earlier.header) === keyOf(column.header))
        this.headerFault(`the header repeats ${quoted(earlier.header)}`, column);
      else if (earlier)
        this.headerFault(
          `this and ${quoted(earlier.header)} both stand for ${quoted(column.name)}; keep one, or choose with columns`,
          column,
        );
      seen.set(column.key, column);
    }
    const kept = new Set(this.columns.map(({ index }) => index));
    for (const { header } of written.filter(({ index }) => !kept.has(index)))
      this.warnings.add({ column: header, cause: 'this is not read: columns gives its name to another' });
    for (const { number, cells } of this.titles) {
      if (cells.filter((cell) => isNumber(textOf(cell))).length >= Math.max(2, written.length / 4)) {
        this.faults.add({
          row: number,
          cause: `this looks like data, but the header is below it, on row ${this.header.number}`,
        });
      }
    }
  }

  /** The column that goes by any of these keys. */
  column(...keys: readonly string[]): Column | undefined {
    const matches = this.columns.filter(({ key }) => keys.includes(key));
    const stated = matches.filter((column) => column.stated);
    const [first, second] = stated.length > 0 ? stated : matches;
    if (second && second.key !== first.key)
      this.headerFault(`this means the same as ${quoted(first.header)}`, second);
    if (first)
      this.readAs.set(first, this.shape.fields.find((field) => keys.includes(keyOf(field))) ?? first.name);
    return first;
  }

  /** Notes that a column is left out, and why. */
  skip(column: Column, cause: string): void {
    this.readAs.set(column, null);
    this.warnings.add({ column: column.header, cause: `this is not read: ${cause}` });
  }

  /** The columns of figures, where each is named by the user: all but `others` and any remarks. */
  figureColumns(others: readonly (Column | undefined)[]): Column[] {
    return this.columns.filter((column) => {
      const remarks = REMARKS.test(column.key);
      if (remarks) this.skip(column, 'it holds remarks');
      return !remarks && !others.includes(column);
    });
  }

  headerFault(cause: string, column?: Column): void {
    this.faults.add({ row: this.header.number, ...(column && { column: column.header }), cause });
  }

  /** The rows of data, unchecked. Totals, and notes that no data follows, go to `skipped`. */
  async *body(skipped?: (row: Row, what: 'totals' | 'note') => void): AsyncGenerator<readonly Row[]> {
    const start = (this.units ?? this.header).number;
    const notes: Row[] = [];
    // Merged ranges come after a sheet's last row, and do no harm in a row that is skipped.
    const totals = new Set<number>();
    for await (const rows of this.grid.batches()) {
      const data: Row[] = [];
      for (const row of rows) {
        if (row.number <= start) continue;
        if (row.merged !== undefined) {
          if (!totals.has(row.number) && !notes.some(({ number }) => number === row.number)) data.push(row);
        } else if (isTotalsRow(row)) {
          totals.add(row.number);
          skipped?.(row, 'totals');
        } else if (notes.length < MOST_NOTES && isNote(row, this.named.size)) notes.push(row);
        else if (notes.length > 0) data.push(...notes.splice(0), row);
        else data.push(row);
      }
      yield data;
    }
    for (const note of notes) skipped?.(note, 'note');
  }

  /** The rows whose cells line up with the header. The others become faults. */
  async *batches(): AsyncGenerator<readonly Row[]> {
    const fitsWidth = this.grid.delimiter === undefined ? () => true : this.widthCheck();
    const skipped = (row: Row, what: 'totals' | 'note'): void => {
      this.found.skipped++;
      if (what === 'totals') this.found.totals = row;
      const text = quoted(row.cells.map(textOf).filter(Boolean).join(', '));
      const cause = what === 'totals' ? 'this row of totals is skipped' : `${text} is skipped as a footnote`;
      this.warnings.add({ row: row.number, cause });
    };
    try {
      for await (const rows of this.body(skipped)) {
        const sound = rows.filter((row) => fitsWidth(row) && this.hasHeaders(row));
        this.found.rows += sound.length;
        yield sound.map((row) => this.withConstants(row));
      }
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
    const least = ([...this.named].at(-1) ?? 0) + 1;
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

  withConstants(row: Row): Row {
    if (this.constants.length === 0) return row;
    return { ...row, cells: [...this.header.cells.map((_, i) => row.cells[i] ?? ''), ...this.constants] };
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
