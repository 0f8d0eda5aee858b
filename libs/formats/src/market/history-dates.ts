import type { CellReader } from '../table/cells.js';
import { calendarDate, type CalendarDate, type DateOrder, dateReadings } from '../table/dates.js';
import { textOf, type Row } from '../table/grid.js';
import type { Column } from '../table/header.js';
import { numberReadings } from '../table/numbers.js';

/** The order under which every date is the same day of another month, where only one order gives that. */
export function orderBySpacing(texts: readonly string[]): DateOrder | undefined {
  const readings = texts.map((text) => dateReadings(text));
  const monthly = (['day-first', 'month-first'] as const).filter((order) => {
    const dates = readings.map((reading) => reading[order]).filter((date) => date !== undefined);
    // Within one year they could as well be the first days of January.
    return dates.every(({ day }) => day === dates[0].day) && dates.some(({ year }) => year !== dates[0].year);
  });
  const bothParse = readings.every((reading) => !reading['day-first'] === !reading['month-first']);
  return bothParse && monthly.length === 1 ? monthly[0] : undefined;
}

/** A day and month, or a month's name, and then a year in two digits. */
const SHORT_YEAR = /^((?:\d\d?[-/.]\d\d?|\d\d?[-/. ]?\p{L}{3,}|\p{L}{3,}(?:[-/. ]\d\d?,?)?)[-/. ])(\d\d)$/u;
/** The last year of a history is taken to be within a century from this one. */
const EARLIEST_LAST_YEAR = 1970;

/**
 * Gives two-digit years their century, if the dates have any. A history's years follow one another, so it ends where
 * they break off for longest.
 */
export function centuriesFor(
  texts: readonly string[],
): { lastYear: number; fullDate: (text: string) => string } | undefined {
  const years = [...new Set(texts.flatMap((text) => SHORT_YEAR.exec(text)?.[2] ?? []))]
    .map(Number)
    .sort((a, b) => a - b);
  if (years.length === 0) return undefined;
  const gaps = years.map((year, i) => (years[i + 1] ?? years[0] + 100) - year);
  const last = years[gaps.lastIndexOf(Math.max(...gaps))];
  const lastYear = last + (1900 + last < EARLIEST_LAST_YEAR ? 2000 : 1900);
  return {
    lastYear,
    fullDate: (text) =>
      text.replace(
        SHORT_YEAR,
        (_, start: string, year: string) => start + (lastYear - ((lastYear - +year) % 100)),
      ),
  };
}

/** A date, or a month such as 2008-10, 10/2008 or Oct 2008, which stands for its first day. */
export function dateOrMonth(cells: CellReader, row: Row, column: Column): CalendarDate | undefined {
  if (!cells.require(row, column)) return undefined;
  const text = cells.dateText(row, column);
  const [, year, month] =
    /^(\d{4})[-/M]?(\d\d)$/.exec(
      text.replace(/^(\d\d?)[-/](\d{4})$/, (_, m: string, y: string) => y + m.padStart(2, '0')),
    ) ?? [];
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
