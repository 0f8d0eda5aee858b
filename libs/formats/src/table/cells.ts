import { InputError, type Fault, type WithUnusable } from '#errors';
import { unescapeFormula } from '../csv-writer.js';
import { quoted } from '../warnings.js';
import { Convention } from './convention.js';
import {
  compareDates,
  dateReadings,
  hasShortYear,
  isoDate,
  type CalendarDate,
  type DateOrder,
} from './dates.js';
import { textOf, type Row } from './grid.js';
import type { Column } from './header.js';
import {
  currencyOf,
  hasPercentSign,
  numberReadings,
  parseNumber,
  plainNumber,
  type DecimalMark,
} from './numbers.js';
import { isInTimeUnit } from './naming.js';
import { rateUnitName } from './statements.js';
import type { Table } from './table.js';

type Columns = readonly (Column | undefined)[];

export interface CellOptions {
  readonly numbers: Columns;
  readonly dates?: Columns;
  /** The order that the reader has inferred, which holds unless the user states one. */
  readonly dateOrder?: DateOrder;
  /** A column that should hold this date, which shows the file's order of day and month. */
  readonly knownDate?: { readonly column: Column; readonly date: CalendarDate };
  /** A date that reads both ways is then undefined, and no fault. */
  readonly tolerateDateOrder?: boolean;
  /** Completes a date's text, as with its century. */
  readonly fullDate?: (text: string) => string;
}

const MOST_HELD = 10;

const present = (columns: Columns = []): Column[] => columns.filter((column) => column !== undefined);

function judgeNumber(text: string): DecimalMark | 'ambiguous' | undefined {
  if (!/[.,．，]/.test(text)) return undefined;
  const { point, comma } = numberReadings(text);
  if (point === undefined) return comma === undefined ? undefined : 'comma';
  return comma === undefined ? 'point' : 'ambiguous';
}

/**
 * Reads a table's cells as text, numbers and dates. An empty cell gives undefined. So does one that cannot be
 * read, which also adds a fault to the table.
 */
export class CellReader {
  private readonly marks: Convention<DecimalMark>;
  private readonly orders: Convention<DateOrder>;
  private readonly undecided = new Set<Column>();
  private readonly firstDateConverted = new Map<Column, boolean>();
  private readonly currencies = new Map<Column, string>();
  private readonly dateOrder?: DateOrder;
  /** The faults of the column that `eachApart` is reading. */
  private held?: Fault[];

  constructor(
    readonly table: Table,
    private readonly options: CellOptions,
  ) {
    for (const column of present([...options.numbers, ...(options.dates ?? [])]))
      if (!table.readAs.has(column)) table.readAs.set(column, column.name);
    for (const { header, says } of present(options.numbers))
      if (says?.moneyUnit)
        table.warnings.add({
          column: header,
          cause: `the figures are ${says.moneyUnit < 0 ? 'divided by 100' : `multiplied by 1${',000'.repeat(says.moneyUnit / 3)}`}, as the header says`,
        });
    this.dateOrder = table.options.dateOrder ?? options.dateOrder;
    this.marks = new Convention(table.options.decimalMark ? [] : present(options.numbers), judgeNumber);
    const dates = this.dateOrder ? [] : present(options.dates);
    this.orders = new Convention(
      dates,
      (text, column) => this.judgeDate(text, column),
      options.knownDate?.column,
    );
  }

  /** The table's rows. The first time that a cell could be read two ways, the file is searched for evidence. */
  async *batches(): AsyncGenerator<readonly Row[]> {
    this.table.checkUsedColumns();
    this.table.faults.throwIfAny();
    let searched = false;
    for await (const rows of this.table.batches()) {
      if (!searched) this.observe(rows);
      if (!searched && (this.marks.inDoubt || this.orders.inDoubt)) {
        await this.search();
        searched = true;
      }
      this.table.found.decimalMark = only(this.marks.shown());
      this.table.found.dateOrder = this.dateOrder ?? only(this.orders.shown());
      yield rows;
    }
  }

  /** Every row at once, for a table that is small by its nature. */
  async rows(most: number): Promise<Row[]> {
    const all: Row[] = [];
    for await (const rows of this.batches()) {
      for (const row of rows) all.push(row);
      if (all.length > most) {
        this.table.faults.add({ cause: `a table of this kind may have ${most} rows at most` });
        this.table.faults.throwIfAny();
      }
    }
    if (all.length === 0 && this.table.faults.count === 0)
      this.table.headerFault('there are no rows below the header');
    if (all.length === 0) this.table.faults.throwIfAny();
    return all;
  }

  fault(row: Row, column: Column | undefined, cause: string): undefined {
    const fault = { row: row.number, ...(column && { column: column.header }), cause };
    if (!this.held) this.table.faults.add(fault);
    else if (this.held.length < MOST_HELD) this.held.push(fault);
    return undefined;
  }

  /** Reads columns of which a run will choose one. Those at fault are set aside, unless none is sound. */
  eachApart<Item>(
    columns: readonly Column[],
    read: (column: Column) => Item,
  ): { read: Item[] } & Required<WithUnusable> {
    const outcomes = columns.map((column) => {
      const faults: Fault[] = (this.held = []);
      return { column, faults, item: read(column) };
    });
    this.held = undefined;
    const sound = outcomes.filter(({ faults }) => faults.length === 0);
    const faulty = outcomes.filter(({ faults }) => faults.length > 0);
    for (const { column, faults } of faulty)
      if (sound.length === 0 || column.stated) for (const fault of faults) this.table.faults.add(fault);
      else this.table.skip(column, `on row ${faults[0].row}, ${faults[0].cause}`);
    return {
      read: sound.map(({ item }) => item),
      unusable: faulty.map(({ column, faults }) => ({ name: column.name, faults })),
    };
  }

  warn(row: Row, column: Column | undefined, cause: string): void {
    this.table.warnings.add({ row: row.number, ...(column && { column: column.header }), cause });
  }

  filled(row: Row, column: Column | undefined): boolean {
    return column !== undefined && (row.cells[column.index] ?? '') !== '';
  }

  /** Adds a fault if the cell is empty. */
  require(row: Row, column: Column | undefined): boolean {
    return (
      this.filled(row, column) ||
      (this.fault(row, column, 'the cell is empty, and a value is required') ?? false)
    );
  }

  text(row: Row, column: Column | undefined): string {
    return column ? unescapeFormula(textOf(row.cells[column.index])) : '';
  }

  /** The cell or its header says that the figure is per cent. */
  isPercent(row: Row, column: Column): boolean {
    const cell = row.cells[column.index] ?? '';
    return column.percent || (typeof cell === 'string' ? hasPercentSign(cell) : cell.percent);
  }

  /** The cell, its header or the title gives the rate's unit, so it need not be guessed. */
  hasUnit(row: Row, column: Column): boolean {
    return this.isPercent(row, column) || (column.says?.rateUnit ?? this.titleUnit(column)) !== undefined;
  }

  /** A figure that cannot be a percentage, such as money or an age. A header may put it in thousands or millions. */
  number(row: Row, column: Column | undefined): number | undefined {
    if (!column || !this.filled(row, column)) return undefined;
    if (this.isPercent(row, column))
      return this.fault(row, column, 'a percentage has no meaning in this column');
    return this.scaled(row, column, column.says?.moneyUnit ?? 0);
  }

  /** A decimal, unless the cell or its header gives a unit. `usual` is the power of ten of another default. */
  ratio(row: Row, column: Column | undefined, usual = 0): number | undefined {
    if (!column || !this.filled(row, column)) return undefined;
    const cell = row.cells[column.index];
    if (typeof cell === 'object' && cell.percent) return cell.value;
    return this.scaled(row, column, this.isPercent(row, column) ? -2 : (column.says?.rateUnit ?? usual));
  }

  /** An amount or a ratio, whichever its header makes it. */
  figure(row: Row, column: Column | undefined): number | undefined {
    return column?.says?.moneyUnit ? this.number(row, column) : this.ratio(row, column);
  }

  /** A ratio whose unit the title may give too. */
  rate(row: Row, column: Column | undefined, usual = 0): number | undefined {
    if (!column || !this.filled(row, column)) return undefined;
    const own = usual !== 0 || this.isPercent(row, column) || column.says?.rateUnit !== undefined;
    const unit = own ? undefined : this.titleUnit(column);
    if (unit !== undefined)
      this.table.warnings.add({ cause: `the rates are read as ${rateUnitName(unit)}, as the title says` });
    return this.ratio(row, column, unit ?? usual);
  }

  /** How many of the column's periods make a year, if its header or the title says that they are not years. */
  periods({ says }: Column): number | undefined {
    return says && (says.periods ?? (says.yearly ? undefined : this.table.says.periods));
  }

  /** A title does not speak for a constant. */
  private titleUnit(column: Column): number | undefined {
    return column.says && this.table.says.rateUnit;
  }

  dateText(row: Row, column: Column): string {
    const text = textOf(row.cells[column.index]);
    return this.options.fullDate?.(text) ?? text;
  }

  date(row: Row, column: Column | undefined): CalendarDate | undefined {
    if (!column || !this.filled(row, column)) return undefined;
    const text = this.dateText(row, column);
    const readings = dateReadings(text, this.table.grid.epoch);
    const { 'day-first': dayFirst, 'month-first': monthFirst } = readings;
    if (!dayFirst && !monthFirst) {
      const fix = hasShortYear(text) ? 'write the year with four digits' : 'write it as YYYY-MM-DD';
      return this.fault(row, column, `${quoted(text)} is not a date that can be read; ${fix}`);
    }
    if (this.table.grid.sheet !== undefined)
      this.noteDateForm(row, column, dayFirst === monthFirst && /^\d{4}/.test(text));
    if (dayFirst === monthFirst) return dayFirst;

    const own = this.orders.own(column);
    const order = this.dateOrder ?? own?.choice ?? only(this.orders.shown());
    if (order) {
      if (readings[order]) return readings[order];
      const reason = own ? `as ${quoted(own.text)} on row ${own.row} is` : 'as dateOrder says';
      return this.fault(row, column, `${quoted(text)} is not a ${order} date, ${reason}`);
    }
    if (this.options.tolerateDateOrder || !dayFirst || !monthFirst) return undefined;
    const both = `${isoDate(dayFirst)} or ${isoDate(monthFirst)}`;
    const known = this.options.knownDate;
    if (known?.column === column) {
      return this.columnFault(row, column, `${quoted(text)} is ${both}, but must be ${isoDate(known.date)}`);
    }
    return this.columnFault(
      row,
      column,
      `${quoted(text)} could be ${both}; ${this.table.grid.takesNoOptions ? 'write it as YYYY-MM-DD' : 'set dateOrder to "day-first" or "month-first"'}`,
    );
  }

  /** A spreadsheet in the wrong locale converts 03/04 to the wrong day, and leaves 25/04 as text. */
  private noteDateForm(row: Row, column: Column, converted: boolean): void {
    if (!this.firstDateConverted.has(column)) this.firstDateConverted.set(column, converted);
    if (this.firstDateConverted.get(column) === converted) return;
    this.warn(
      row,
      column,
      'the column mixes dates with text, so the spreadsheet may have swapped some days and months',
    );
  }

  private scaled(row: Row, column: Column, shift: number): number | undefined {
    const cell = row.cells[column.index];
    if (typeof cell === 'object' && cell.unit !== undefined && !isInTimeUnit(column, cell.unit))
      return this.columnFault(
        row,
        column,
        `the cell's format shows ${quoted(cell.text)}, which is not this column's unit; convert the figures, and clear the format`,
      );
    if (typeof cell === 'object')
      return shift === 0 ? cell.value + 0 : parseNumber(String(cell.value), 'point', shift);
    const own = this.marks.own(column);
    const known = this.table.options.decimalMark ?? own?.choice;
    const plain = shift === 0 ? plainNumber(cell, known === 'point') : undefined;
    if (plain !== undefined) return plain;

    const mark =
      known ?? (judgeNumber(cell) === 'ambiguous' ? this.borrowedMark(row, column, cell) : 'point');
    if (!mark) return undefined;
    const value = parseNumber(cell, mark, shift);
    if (value !== undefined) return this.inOneCurrency(row, column, cell) ? value : undefined;
    if (!known || !judgeNumber(cell)) return this.fault(row, column, `${quoted(cell)} is not a number`);
    if (!own)
      return this.fault(row, column, `${quoted(cell)} does not use a decimal ${mark}, as decimalMark says`);
    return this.fault(
      row,
      column,
      `${quoted(cell)} does not use a decimal ${mark}, as ${quoted(own.text)} on row ${own.row} does`,
    );
  }

  private inOneCurrency(row: Row, column: Column, text: string): boolean {
    const currency = currencyOf(text);
    if (!currency) return true;
    const first = this.currencies.get(column) ?? currency;
    if (first !== currency) {
      this.fault(
        row,
        column,
        `${quoted(text)} is in ${currency}, but earlier rows are in ${first}; convert to one currency`,
      );
      return false;
    }
    if (!this.currencies.has(column) && [...this.currencies.values()].some((other) => other !== currency))
      this.warn(row, column, `this is in ${currency} and other columns are not; nothing is converted`);
    this.currencies.set(column, currency);
    return true;
  }

  /** The mark for a column whose every cell, like 1,234, could hold either thousands or decimals. */
  private borrowedMark(row: Row, column: Column, text: string): DecimalMark | undefined {
    const shown = this.marks.shown();
    const mark = shown.length === 0 && this.table.grid.delimiter === ',' ? 'point' : only(shown);
    if (!mark) {
      const { point, comma } = numberReadings(text);
      const fix = 'set decimalMark to "point" or "comma"';
      return this.columnFault(row, column, `${quoted(text)} could be ${point} or ${comma}; ${fix}`);
    }
    const separator = mark === 'point' ? ',' : '.';
    if (text.includes(separator)) this.warn(row, column, `"${separator}" was read as a thousands separator`);
    return mark;
  }

  /** One fault stands for the whole column. */
  columnFault(row: Row, column: Column, cause: string): undefined {
    if (!this.undecided.has(column)) this.fault(row, column, cause);
    this.undecided.add(column);
    return undefined;
  }

  private judgeDate(text: string, column: Column): DateOrder | 'ambiguous' | undefined {
    const { 'day-first': dayFirst, 'month-first': monthFirst } = dateReadings(
      this.options.fullDate?.(text) ?? text,
    );
    if (dayFirst === monthFirst) return undefined;
    if (!dayFirst || !monthFirst) return dayFirst ? 'day-first' : 'month-first';
    const known = this.options.knownDate;
    if (known?.column === column && compareDates(dayFirst, known.date) === 0) return 'day-first';
    if (known?.column === column && compareDates(monthFirst, known.date) === 0) return 'month-first';
    return 'ambiguous';
  }

  private observe(rows: readonly Row[]): void {
    this.marks.observe(rows);
    this.orders.observe(rows);
  }

  private async search(): Promise<void> {
    try {
      for await (const rows of this.table.body()) this.observe(rows);
    } catch (error) {
      // The main pass reports it on reaching the same place.
      if (!(error instanceof InputError)) throw error;
    }
  }
}

const only = <T>(choices: readonly T[]): T | undefined => (choices.length === 1 ? choices[0] : undefined);
