import type { CellReader } from '../table/cells.js';
import { calendarDate, type CalendarDate, type DateOrder, dateReadings } from '../table/dates.js';
import { textOf, type Row } from '../table/grid.js';
import type { Column } from '../table/header.js';
import { numberReadings } from '../table/numbers.js';

/** The order under which every date is the same day of another month, where only one order gives that. */
export function orderBySpacing(rows: readonly Row[], column: Column): DateOrder | undefined {
  const readings = rows.map(({ cells }) => dateReadings(textOf(cells[column.index])));
  const monthly = (['day-first', 'month-first'] as const).filter((order) => {
    const dates = readings.map((reading) => reading[order]).filter((date) => date !== undefined);
    // Within one year they could as well be the first days of January.
    return dates.every(({ day }) => day === dates[0].day) && dates.some(({ year }) => year !== dates[0].year);
  });
  const bothParse = readings.every((reading) => !reading['day-first'] === !reading['month-first']);
  return bothParse && monthly.length === 1 ? monthly[0] : undefined;
}

/** A date, or a month such as 2008-10 or Oct 2008, which stands for its first day. */
export function dateOrMonth(cells: CellReader, row: Row, column: Column): CalendarDate | undefined {
  if (!cells.require(row, column)) return undefined;
  const text = cells.text(row, column);
  const [, year, month] = /^(\d{4})[-/M](\d\d)$/.exec(text) ?? [];
  const named = /^\p{L}{3,}[-. ]+\d{4}$/u.test(text) ? dateReadings(`1 ${text}`)['day-first'] : undefined;
  return named ?? calendarDate(+year, +month, 1) ?? cells.date(row, column);
}

/** Shiller's dates are numbers: 2008.01 is January and 2008.1 is October. */
export function shillerMonth(cells: CellReader, row: Row, column: Column): CalendarDate | undefined {
  const cell = row.cells[column.index];
  const { point, comma } = numberReadings(textOf(cell));
  const value = typeof cell === 'object' ? cell.value : (point ?? comma ?? NaN);
  if (!(value >= 1800 && value < 2200)) return dateOrMonth(cells, row, column);
  const month = (value % 1) * 100;
  const date =
    Math.abs(month - Math.round(month)) < 1e-6
      ? calendarDate(Math.floor(value), Math.round(month), 1)
      : undefined;
  return date ?? cells.fault(row, column, `${value} is not a year and month, such as 2008.01`);
}
