// Prices that cannot be right, though each is a valid number.
import { describeFault } from '#errors';
import { exp, log } from '#numerics';
import type { HistoryFile } from '../market-files.js';

/** In robust standard deviations. With the sizes below, it lets through October 1987 and March 2020. */
const LEAST_SPREADS = 8;
/** A move that is undone by the next, and one that lasts, as factors. */
const LEAST_SPIKE = 1.3;
const LEAST_STEP = 1.8;
/** This many equal prices in a row are more than a market's holidays explain. */
const STALE = { daily: 6, slower: 3 };
const MOST_NAMED = 5;
const WEEKDAYS = ['Thursday', 'Friday', 'Saturday', 'Sunday', 'Monday', 'Tuesday', 'Wednesday'];

/** Counted from Thursday, as day 0 was one. */
const weekdayOf = (day: number): number => ((day % 7) + 7) % 7;

interface Finding {
  readonly row: number;
  readonly cause: string;
}

function jumps({ prices, rows }: HistoryFile, places: readonly number[]): Finding[] {
  const moves = places.slice(1).map((i, k) => log(prices[i] / prices[places[k]]));
  // The median size of a normal variable is 0.6745 standard deviations, and no spike moves it.
  const spread = moves.map(Math.abs).sort((a, b) => a - b)[moves.length >> 1] / 0.6745;
  const found: Finding[] = [];
  for (let k = 0; k < moves.length; k++) {
    const size = Math.abs(moves[k]);
    if (size < LEAST_SPREADS * spread) continue;
    const i = places[k + 1];
    const moved = `the price ${prices[i]} is ${+exp(moves[k]).toPrecision(3)} times the one before`;
    if (size > log(LEAST_SPIKE) && Math.abs(moves[k] + moves[k + 1]) < size / 3) {
      found.push({
        row: rows[i],
        cause: `${moved}, and the next goes back; is it a slip, or in another unit?`,
      });
      k++;
    } else if (size > log(LEAST_STEP))
      found.push({
        row: rows[i],
        cause: `${moved}; is one of them a slip, or is this a split or a change of unit?`,
      });
  }
  return found;
}

function staleRuns(
  { prices, dates, rows }: HistoryFile,
  places: readonly number[],
  least: number,
): Finding[] {
  const found: Finding[] = [];
  for (let first = 0, end = 1; end <= places.length; end++) {
    const i = places[first];
    if (end < places.length && prices[places[end]] === prices[i]) continue;
    if (end - first >= least)
      found.push({
        row: rows[i],
        cause: `the price stays at ${prices[i]} for ${end - first} rows, from ${dates[i]} to ${dates[places[end - 1]]}; stale prices distort a fit`,
      });
    first = end;
  }
  return found;
}

/** Warns of spikes, steps and stale runs among the prices at `places`. */
export function suspectPrices(
  history: HistoryFile,
  places: readonly number[],
  isDaily: boolean,
  file?: string,
): string[] {
  return [jumps(history, places), staleRuns(history, places, isDaily ? STALE.daily : STALE.slower)].flatMap(
    (found) =>
      found.slice(0, MOST_NAMED).map((finding, k) => {
        const more =
          k === MOST_NAMED - 1 && found.length > MOST_NAMED ? ` (and ${found.length - MOST_NAMED} more)` : '';
        return describeFault({ file, ...finding }) + more;
      }),
  );
}

/**
 * Of a daily history with more than five rows a week: the days of the week on which it only repeats the price before,
 * and how many are left. A file that was filled for every calendar day has two such days.
 */
export function tradingWeek(
  { prices }: HistoryFile,
  days: readonly number[],
  places: readonly number[],
): { open: number; closed: string[]; isFiller: (place: number) => boolean } {
  const week = WEEKDAYS.map((name) => ({ name, rows: 0, repeats: 0 }));
  for (const i of places.slice(1)) {
    week[weekdayOf(days[i])].rows++;
    if (prices[i] === prices[i - 1]) week[weekdayOf(days[i])].repeats++;
  }
  const most = Math.max(...week.map(({ rows }) => rows));
  const repeating = week.filter(({ rows, repeats }) => rows > 0 && repeats >= 0.9 * rows);
  const closed = repeating.length <= 2 && week.filter(({ rows }) => rows > 0).length > 5 ? repeating : [];
  return {
    open: week.filter((day) => day.rows >= most / 2 && !closed.includes(day)).length,
    closed: closed.map(({ name }) => name),
    isFiller: (i) => closed.includes(week[weekdayOf(days[i])]) && prices[i] === prices[i - 1],
  };
}
