export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export type DateOrder = 'day-first' | 'month-first';

/** What a text means under each order; undefined where it is no date. */
export type DateReadings = Readonly<Record<DateOrder, CalendarDate | undefined>>;

// In days from 1970. The 1900 system is counted from 30 December 1899 because it includes a 29 February 1900.
export const EPOCH_1900 = -25_569;
export const EPOCH_1904 = -24_107;

// English, then the French, German, Dutch and Afrikaans names that differ. A name may be cut to three letters or more.
const MONTH_NAMES = [
  'january janvier januar januarie',
  'february février fevrier februar februarie',
  'march mars märz mär mrz maart mrt',
  'april avril',
  'may mai mei',
  'june juin juni junie',
  'july juillet juli julie',
  'august août aout augustus',
  'september septembre',
  'october octobre oktober',
  'november novembre',
  'december décembre decembre dezember desember',
].map((names) => names.split(' '));

function monthNamed(word: string): number {
  const months = MONTH_NAMES.flatMap((names, i) =>
    names.some((name) => name.startsWith(word)) ? [i + 1] : [],
  );
  return months.length === 1 ? months[0] : NaN;
}

function daysIn(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

export function calendarDate(year: number, month: number, day: number): CalendarDate | undefined {
  const real = year >= 1800 && month >= 1 && month <= 12 && day >= 1 && day <= daysIn(year, month);
  return real ? { year, month, day } : undefined;
}

export function dateOfSerial(serial: number, epoch: number): CalendarDate | undefined {
  if (!(serial >= 1 && serial < 2_958_466)) return undefined;
  const date = new Date((Math.floor(serial) + epoch) * 86_400_000);
  return calendarDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

const twoDigits = (n: number): string => String(n).padStart(2, '0');

export const isoDate = ({ year, month, day }: CalendarDate): string =>
  `${year}-${twoDigits(month)}-${twoDigits(day)}`;

export const compareDates = (a: CalendarDate, b: CalendarDate): number =>
  a.year - b.year || a.month - b.month || a.day - b.day;

/** Whole months from one date to a later one. A month's last day completes it: 31 January to 28 February is 1. */
export function wholeMonths(from: CalendarDate, to: CalendarDate): number {
  const months = (to.year - from.year) * 12 + to.month - from.month;
  return to.day >= from.day || to.day === daysIn(to.year, to.month) ? months : months - 1;
}

/**
 * The month of a projection from `start` in which a date falls: 1 for the first, and 0 or less for the past. Each month
 * ends on the day of the month that `start` has, or on its last day if `start` is a month's last. 29 February counts as
 * the 28th, so that an anniversary keeps its month in every year.
 */
export function projectionMonth(start: CalendarDate, date: CalendarDate): number {
  const months = (date.year - start.year) * 12 + date.month - start.month;
  const day = date.month === 2 ? Math.min(date.day, 28) : date.day;
  return day <= start.day || start.day === daysIn(start.year, start.month) ? months : months + 1;
}

const dayNumber = ({ year, month, day }: CalendarDate): number => Date.UTC(year, month - 1, day) / 86_400_000;

/** Days from `date` to the next anniversary of `origin`, which is 0 on the day itself. */
export function daysToAnniversary(origin: CalendarDate, date: CalendarDate): number {
  const leapDay = ({ month, day }: CalendarDate): boolean => month === 2 && day === 29;
  const [from, day] = [leapDay(date) ? { ...date, day: 28 } : date, leapDay(origin) ? 28 : origin.day];
  const days = (year: number): number => dayNumber({ year, month: origin.month, day }) - dayNumber(from);
  return days(date.year) >= 0 ? days(date.year) : days(date.year + 1);
}

const TIME = /(?:t|,? )\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d(?::?\d\d)?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const DAY_NAME_YEAR = /^(\d\d?)(?:st|nd|rd|th|er)?[-/. ]*(\p{L}{3,})[-/., ]*(\d{4})$/u;
const NAME_DAY_YEAR = /^(\p{L}{3,})[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4})$/u;
const YEAR_NAME_DAY = /^(\d{4})[-/. ]*(\p{L}{3,})[-/. ]*(\d\d?)$/u;

// A smaller number is more likely a year or an age, and a larger one a year and month, than a serial.
const LEAST_SERIAL = 2200;
const GREATEST_SERIAL = 120_000;

const eitherOrder = (date?: CalendarDate): DateReadings => ({ 'day-first': date, 'month-first': date });

export function dateReadings(written: string, epoch = EPOCH_1900): DateReadings {
  if (written.length > 60) return eitherOrder();
  const text = written.includes(':') ? written.toLowerCase().replace(/\s+/g, ' ').replace(TIME, '') : written;
  let m: RegExpExecArray | null;
  if ((m = YEAR_LAST.exec(text))) {
    const [first, second, year] = [+m[1], +m[3], +m[4]];
    if (first === second) return eitherOrder(calendarDate(year, first, first));
    return {
      'day-first': calendarDate(year, second, first),
      'month-first': calendarDate(year, first, second),
    };
  }
  if ((m = YEAR_FIRST.exec(text))) return eitherOrder(calendarDate(+m[1], +m[3], +m[4]));
  if ((m = /^(\d{4})(\d\d)(\d\d)$/.exec(text))) return eitherOrder(calendarDate(+m[1], +m[2], +m[3]));
  // 2014.06 could be June 2014, and is below the least serial.
  if ((m = /^(\d+)(?:[.,]\d+)?$/.exec(text))) {
    const plausible = +m[1] >= LEAST_SERIAL && +m[1] <= GREATEST_SERIAL;
    return eitherOrder(plausible ? dateOfSerial(+m[1], epoch) : undefined);
  }
  const words = text.normalize('NFKC').toLowerCase().replace(WEEKDAY, '');
  if ((m = DAY_NAME_YEAR.exec(words))) return eitherOrder(calendarDate(+m[3], monthNamed(m[2]), +m[1]));
  if ((m = NAME_DAY_YEAR.exec(words))) return eitherOrder(calendarDate(+m[3], monthNamed(m[1]), +m[2]));
  if ((m = YEAR_NAME_DAY.exec(words))) return eitherOrder(calendarDate(+m[1], monthNamed(m[2]), +m[3]));
  return eitherOrder();
}

export const hasShortYear = (text: string): boolean => /^\w{1,9}[-/. ]+\w{1,9}[-/., ]+\d\d(?: |$)/.test(text);
