import { FaultList, InputError } from '#errors';
import type { ReadingOptions } from '../options.js';
import { quoted, WarningList } from '../warnings.js';
import type { DateOrder } from './dates.js';
import { alignmentCheck } from './alignment.js';
import { textOf, type Cell, type Grid, type Row } from './grid.js';
import { columnsOf, keyOf, type Column, type TableShape } from './header.js';
import { isNote, isTotalsRow } from './margins.js';
import { mappingFaults, namedColumns, timeUnitFault, withUnit } from './naming.js';
import { isNumber, type DecimalMark } from './numbers.js';
import { RowOptions } from './row-options.js';
import { statementOf, wordsOf, type Statement } from './statements.js';
import { isUnitsRow } from './units.js';

const REMARKS = /^(?:remarks?|notes?|comments?|description)$/;
const MOST_NOTES = 100;

export interface TablePlace {
  readonly grid: Grid;
  readonly header: Row;
  readonly titles: readonly Row[];
  /** The first rows below the header. */
  readonly below: readonly Row[];
}

/** A header and the rows below it, with the faults and warnings that reading them has given. */
export class Table {
  readonly grid: Grid;
  readonly header: Row;
  /** The rows above the header. */
  readonly titles: readonly Row[];
  /** Their words, and what those say of the figures. */
  readonly title: string;
  readonly says: Statement;
  readonly units?: Row;
  /** The first rows of data, unchecked. */
  readonly sample: readonly Row[];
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
  private readonly rowOptions: RowOptions;

  constructor(
    file: { readonly name: string; readonly warnings: readonly string[]; readonly options: ReadingOptions },
    private readonly shape: TableShape,
    { grid, header, titles, below }: TablePlace,
  ) {
    [this.grid, this.header, this.titles, this.options] = [grid, header, titles, file.options];
    // A title's own commas and spaces may have cut it into cells.
    const joint = grid.delimiter === ',' || grid.delimiter === ' ' ? grid.delimiter : ', ';
    this.title = wordsOf(titles.map(({ cells }) => cells.map(textOf).filter(Boolean).join(joint)).join('. '));
    this.says = statementOf(this.title);
    this.units = below.length > 0 && isUnitsRow(below[0]) ? below[0] : undefined;
    this.faults = new FaultList(file.name);
    this.warnings = new WarningList(file.name, file.warnings);
    const written = columnsOf(header).filter(({ key }) => key !== '');
    this.named = new Set(written.map(({ index }) => index));
    const own = namedColumns(header, shape, this.options)
      .filter(({ key }) => key !== '')
      .map((column) => this.inUnit(column));
    this.rowOptions = new RowOptions(own, header.cells.length, this.options);
    this.columns = this.rowOptions.columns;
    this.sample = below.filter(
      (row) => row !== this.units && !isTotalsRow(row) && !isNote(row, written.length),
    );
    this.checkHeader(written);
  }

  private inUnit(column: Column): Column {
    const result = this.units ? withUnit(column, this.units, this.shape) : column;
    if (typeof result !== 'string') return result;
    this.faults.add({ row: this.units?.number, column: column.header, cause: result });
    return column;
  }

  private checkHeader(written: readonly Column[]): void {
    for (const cause of [...mappingFaults(this.header, this.shape, this.options), ...this.rowOptions.faults])
      this.headerFault(cause);
    for (const column of this.columns) {
      const cause = timeUnitFault(column, this.shape);
      if (cause) this.headerFault(cause, column);
    }
    const kept = new Set(this.columns.map(({ index, origin }) => origin ?? index));
    for (const { header } of written.filter(({ index }) => !kept.has(index)))
      this.warnings.add({ column: header, cause: 'this is not read: columns gives its name to another' });
    for (const { number, cells } of this.titles) {
      // Between spaces, each word of a title is a cell, and so is each part of a date in it.
      const least = this.grid.delimiter === ' ' ? cells.length / 2 : written.length / 4;
      if (cells.filter((cell) => isNumber(textOf(cell))).length >= Math.max(2, least)) {
        this.faults.add({
          row: number,
          cause: `this looks like data, but the header is below it, on row ${this.header.number}`,
        });
      }
    }
  }

  /** Refuses a name that two columns have, if either of them is read. */
  checkUsedColumns(): void {
    const seen = new Map<string, Column>();
    for (const column of this.columns) {
      const earlier = seen.get(column.key);
      if (!earlier) seen.set(column.key, column);
      else if (this.isRead(earlier) || this.isRead(column)) {
        const cause =
          keyOf(earlier.header) === keyOf(column.header)
            ? `the header repeats ${quoted(earlier.header)}`
            : `this and ${quoted(earlier.header)} both stand for ${quoted(column.name)}; keep one${column.stated ? '' : ', or choose with columns'}`;
        this.headerFault(cause, column);
      }
    }
  }

  private isRead(column: Column): boolean {
    return Boolean(this.readAs.get(column)) || this.rowOptions.selectsBy(column);
  }

  /** The column's first cells are words or dates, and none is a figure or a spreadsheet's error. */
  holdsText({ index }: Column): boolean {
    const texts = this.sample.map(({ cells }) => cells[index] ?? '').filter((cell) => cell !== '');
    const isText = (cell: Cell): boolean =>
      typeof cell === 'string' &&
      /^(?:\p{L}|\d{4}-\d\d-\d\d$)/u.test(cell) &&
      !isNumber(cell) &&
      !/^(?:n\/?a|nan|null)$/i.test(cell);
    return texts.length > 0 && texts.every(isText);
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

  /** All but remarks and those that only select rows. */
  dataColumns(): Column[] {
    return this.columns.filter((column) => {
      if (REMARKS.test(column.key)) this.skip(column, 'it holds remarks');
      return !REMARKS.test(column.key) && !this.rowOptions.selectsBy(column);
    });
  }

  /** The columns of figures, where each is named by the user: all but `others`, remarks and other text. */
  figureColumns(others: readonly (Column | undefined)[]): Column[] {
    return this.dataColumns().filter((column) => {
      if (others.includes(column)) return false;
      const isText = !column.stated && this.holdsText(column);
      if (isText) this.skip(column, 'it holds text');
      return !isText;
    });
  }

  headerFault(cause: string, column?: Column): void {
    this.faults.add({ row: this.header.number, ...(column && { column: column.header }), cause });
  }

  /** The rows that are selected, with their constants and codes, but unchecked. */
  async *body(): AsyncGenerator<readonly Row[]> {
    for await (const rows of this.dataRows()) yield this.chosen(rows);
  }

  private chosen(rows: readonly Row[]): Row[] {
    return rows.filter((row) => this.rowOptions.selects(row)).map((row) => this.rowOptions.completed(row));
  }

  /** Totals, lines that are set aside, and notes that no data follows, go to `skipped`. */
  private async *dataRows(
    skipped?: (row: Row, what: 'totals' | 'note') => void,
  ): AsyncGenerator<readonly Row[]> {
    const start = (this.units ?? this.header).number;
    const notes: Row[] = [];
    // Merged ranges come after a sheet's last row, and do no harm in a row that is skipped.
    const totals = new Set<number>();
    for await (const rows of this.grid.batches()) {
      const data: Row[] = [];
      for (const row of rows) {
        if (row.number <= start) continue;
        if (row.aside) skipped?.(row, 'note');
        else if (row.merged !== undefined) {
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
    const read = this.columns.filter(
      (column) => column.says && (this.shape.keepsLabels ?? this.isRead(column)),
    );
    const used = new Set(read.map(({ index, origin }) => origin ?? index));
    const { grid, header, named, faults, warnings } = this;
    const isAligned = alignmentCheck({ grid, header, named, used, faults, warnings });
    let aligned = 0;
    const skipped = (row: Row, what: 'totals' | 'note'): void => {
      this.found.skipped++;
      if (what === 'totals') this.found.totals = row;
      const text = quoted(row.cells.map(textOf).filter(Boolean).join(', '));
      const note = row.aside
        ? 'this line has no star or follows the end, so it is skipped'
        : `${text} is skipped as a footnote`;
      const cause = what === 'totals' ? 'this row of totals is skipped' : note;
      this.warnings.add({ row: row.number, cause });
    };
    try {
      for await (const rows of this.dataRows(skipped)) {
        const sound = rows.filter(isAligned);
        const chosen = this.chosen(sound);
        aligned += sound.length;
        this.found.rows += chosen.length;
        this.found.skipped += sound.length - chosen.length;
        yield chosen;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) this.faults.add(fault);
      this.faults.throwIfAny();
    }
    const noneSelected = aligned > 0 && this.found.rows === 0;
    for (const finding of this.rowOptions.unmatched()) (noneSelected ? faults : warnings).add(finding);
    if (noneSelected && faults.count === 0) this.headerFault('no row has all the values that select lists');
    if (grid.statedRows !== undefined && grid.statedRows !== aligned)
      warnings.add({
        cause: `NUMLINES is ${grid.statedRows}, but there are ${aligned} rows; are some missing?`,
      });
  }
}
