import { FaultList, InputError } from '#errors';
import { log } from '#numerics';
import type { HistoryFile } from '../market-files.js';
import { suspectPrices, tradingWeek } from './screening.js';

export const FREQUENCIES = ['daily', 'weekly', 'monthly', 'quarterly'] as const;
export type Frequency = (typeof FREQUENCIES)[number];

const DAY_MS = 86_400_000;
const dayOf = (date: string): number => Date.parse(date) / DAY_MS;
const monthOf = (day: number): number => {
  const date = new Date(day * DAY_MS);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
};

/** `usual` is the most that the median spacing may be, and `longest` the most for any one, in days. */
const CALENDARS: Record<
  Frequency,
  { perYear: number; usual: number; longest: number; period: (day: number) => number }
> = {
  daily: { perYear: 252, usual: 4, longest: 10, period: (day) => day },
  // Day 0 was a Thursday, and a week runs from Monday.
  weekly: { perYear: 52, usual: 10, longest: 13, period: (day) => Math.floor((day + 3) / 7) },
  monthly: { perYear: 12, usual: 35, longest: 45, period: monthOf },
  quarterly: { perYear: 4, usual: 100, longest: 135, period: (day) => Math.floor(monthOf(day) / 3) },
};

export interface Sampling {
  readonly frequency: Frequency;
  readonly from?: string;
  readonly to?: string;
  /** Whether to add the file's dividends. */
  readonly dividends?: boolean;
  /** Continuous, added to every return. */
  readonly dividendYield?: number;
}

/** Log returns over equal steps of `step` years. */
export interface Sample {
  readonly returns: readonly number[];
  readonly step: number;
}

export interface DatedSample extends Sample {
  /** One more than the returns. */
  readonly dates: readonly string[];
}

/** The returns from the last price of each period to that of the next. `key` is where the specification gives `sampling`. */
export function sampleReturns(
  history: HistoryFile,
  sampling: Sampling,
  file?: string,
  key = 'history',
): { sample: DatedSample; warnings: string[] } {
  const { dates, rows } = history;
  const { frequency, from = dates[0], to = dates[dates.length - 1] } = sampling;
  const days = dates.map(dayOf);
  const window = [...dates.keys()].filter((i) => dates[i] >= from && dates[i] <= to);
  if (window.length < 3) {
    const cause = `there are only ${window.length} prices from ${from} to ${to}; the file runs from ${dates[0]} to ${dates.at(-1)}`;
    throw new InputError({ file, cause });
  }
  const spacing = window
    .slice(1)
    .map((i) => days[i] - days[i - 1])
    .sort((a, b) => a - b)[(window.length - 2) >> 1];
  const own = FREQUENCIES.find((name) => spacing <= CALENDARS[name].usual);
  if (!own || FREQUENCIES.indexOf(own) > FREQUENCIES.indexOf(frequency))
    throw new InputError({
      file,
      cause: `the prices are about ${spacing} days apart, too far for ${frequency} returns`,
    });

  const warnings: string[] = [];
  const week = own === 'daily' ? tradingWeek(history, days, window) : undefined;
  const traded = window.filter((i) => i === window[0] || !week?.isFiller(i));
  const { period } = CALENDARS[frequency];
  let { perYear } = CALENDARS[frequency];
  if (week && frequency === 'daily') {
    if (week.closed.length > 0)
      warnings.push(
        `The prices for ${week.closed.join(' and ')} only repeat the one before, so those days are left out.`,
      );
    if (week.open > 5) {
      perYear = Math.round((365 * week.open) / 7);
      warnings.push(
        `The prices move on ${week.open} days a week, so a year is taken to have ${perYear} of them.`,
      );
    }
  }
  warnings.push(...suspectPrices(history, traded, own === 'daily', file));
  const { longest } = CALENDARS[own];
  const last = window[window.length - 1];
  const ends =
    frequency === 'daily'
      ? traded
      : window.filter((i) => i === last || period(days[i + 1]) !== period(days[i]));
  const faults = new FaultList(file);
  for (const i of ends.slice(0, -1)) {
    // A gap matters if it hides the end of a period; one within a period is summed over.
    const skips = frequency !== 'daily' && period(days[i + 1]) > period(days[i]) + 1;
    const endsEarly = frequency === 'daily' || period(days[i] + longest) === period(days[i]);
    if (skips || (endsEarly && days[i + 1] - days[i] > longest)) {
      const cause = `there is a gap from ${dates[i]} to ${dates[i + 1]}; fill it, or leave it out with ${key}.from or ${key}.to`;
      faults.add({ row: rows[i + 1], cause });
    }
  }
  faults.throwIfAny();

  if (own !== frequency && period(nextPriceDay(days[last], own)) === period(days[last])) {
    ends.pop();
    warnings.push(
      `The last ${frequency} period is left out, since the prices stop within it, on ${dates[last]}.`,
    );
  }
  const income = (sampling.dividendYield ?? 0) / perYear;
  const growth = growthOf(history, sampling.dividends ?? false, key, file);
  const returns = ends.slice(1).map((end, k) => {
    let sum = income;
    for (let i = ends[k] + 1; i <= end; i++) sum += growth(i);
    return sum;
  });
  return { sample: { returns, step: 1 / perYear, dates: ends.map((i) => dates[i]) }, warnings };
}

function nextPriceDay(day: number, own: Frequency): number {
  if (own !== 'daily') return day + (own === 'weekly' ? 7 : 31);
  const weekday = new Date(day * DAY_MS).getUTCDay();
  return day + (weekday >= 5 ? 8 - weekday : 1);
}

/** The log return from the price before to price i. */
function growthOf(
  { dates, prices, rows, dividends }: HistoryFile,
  withDividends: boolean,
  key: string,
  file?: string,
): (i: number) => number {
  if (!withDividends) return (i) => log(prices[i] / prices[i - 1]);
  if (!dividends)
    throw new InputError({
      file,
      cause: `there is no column of dividends; give ${key}.dividendYield instead`,
    });
  return (i) => {
    const amount = dividends.amounts[i];
    if (amount === null) {
      const cause = `the dividend for ${dates[i]} is missing (empty or 0); set ${key}.to to ${dates[i - 1]} or earlier`;
      throw new InputError({ file, row: rows[i], column: dividends.column, cause });
    }
    const months = monthOf(dayOf(dates[i])) - monthOf(dayOf(dates[i - 1]));
    return log(
      (prices[i] + (dividends.basis === 'yearly' ? (amount * months) / 12 : amount)) / prices[i - 1],
    );
  };
}
