// A policy's recorded movements: checked against the period, and applied as it is rolled.
import type { Market } from '#market';
import { accountValue, type Holding, type Movement, type Policy } from '#policy';
import type { Followed } from '#projection';
import { decodeMovements } from '../../codec/movement-chunk.js';
import type { Findings } from '../../common/findings.js';
import type { InputCatalogue, Reading } from '../../common/inputs.js';
import { daysBetween } from './dates.js';
import { findFund, type ActualPath } from './path.js';

/** For each id: the chunks that hold its movements, whether any is of money, and how many policies left. */
export type MovementIndex = Map<
  string,
  { first: number; last: number; movesMoney: boolean; leavers: number }
>;

export async function indexMovements(
  { id: reading, fileName: file, chunkCount }: Reading,
  { ends, market }: { ends: readonly string[]; market: Market },
  catalogue: InputCatalogue,
  { faults }: Findings,
): Promise<{ index: MovementIndex; funds: Set<string> }> {
  const index: MovementIndex = new Map();
  const funds = new Set<string>();
  const [from, to] = [ends[0], ends[ends.length - 1]];
  let chunk = 0;
  for await (const bytes of catalogue.chunks({ reading, first: 0, count: chunkCount })) {
    for (const { id, row, date, amount, count = 0, fund, toFund } of decodeMovements(bytes)) {
      if (date && (date > to || date < from || (date === from && from < to)))
        faults.add({
          file,
          row,
          column: 'date',
          cause: `${date} is not in the period, which is after ${from} and up to ${to}`,
        });
      for (const [column, name] of Object.entries({ fund, to_fund: toFund })) {
        if (name === undefined || funds.has(name)) continue;
        if (findFund(market, name)) funds.add(name);
        else faults.add({ file, row, column, cause: `the market has no fund or index "${name}"` });
      }
      const { first = chunk, movesMoney = false, leavers = 0 } = index.get(id) ?? {};
      index.set(id, {
        first,
        last: chunk,
        movesMoney: movesMoney || amount !== undefined,
        leavers: leavers + count,
      });
    }
    chunk++;
  }
  faults.throwIfAny();
  return { index, funds };
}

/** Money moves at the nearest end of a month, or at the last if it has no date. */
export function nearestEnd({ date }: Movement, ends: readonly string[], months: number): number {
  if (!date) return months;
  const gaps = ends.map((end) => Math.abs(daysBetween(end, date)));
  return Math.min(months, gaps.indexOf(Math.min(...gaps)));
}

/** An exit falls in the month that holds its date, from 1. */
export const monthOf = (date: string, ends: readonly string[]): number =>
  Math.max(
    1,
    ends.findIndex((end) => date <= end),
  );

function moved(policy: Policy, { type, amount = 0, fund, toFund }: Movement, market: Market): Policy {
  let holdings: readonly Holding[] = policy.holdings;
  const isIn = (held: Holding, name: string): boolean => findFund(market, held.fund) === market.fund(name);
  /** Gives what was moved: no fund can give more than it holds. */
  function add(name: string, sum: number): number {
    const hasShares = holdings.some(({ allocation }) => allocation !== undefined);
    if (!holdings.some((held) => isIn(held, name)))
      holdings = [...holdings, { fund: name, value: 0, ...(hasShares && { allocation: 0 }) }];
    const place = holdings.findIndex((held) => isIn(held, name));
    const change = Math.max(sum, -holdings[place].value);
    holdings = holdings.with(place, { ...holdings[place], value: holdings[place].value + change });
    return change;
  }
  const account = accountValue(policy);
  const shareOf = ({ value }: Holding): number => (account > 0 ? value / account : 1 / holdings.length);
  if (fund !== undefined) {
    const change = add(fund, type === 'premium' ? amount : -amount);
    if (toFund !== undefined) add(toFund, -change);
  } else if (type === 'premium')
    holdings = holdings.map((held) => ({
      ...held,
      value: held.value + amount * (held.allocation ?? shareOf(held)),
    }));
  else
    holdings = holdings.map((held) => ({ ...held, value: Math.max(0, held.value - amount * shareOf(held)) }));
  return { ...policy, holdings };
}

/** The policy at the period's end, with its money moved on the way. `market` is today's, which has every such fund. */
export function withMovements(
  policy: Policy,
  path: ActualPath,
  choices: Followed['choices'],
  money: readonly Movement[],
  { ends, market }: { ends: readonly string[]; market: Market },
): Policy {
  const { months } = path;
  if (months === 0)
    return money.reduce(
      (now, each) => moved(now, each, market),
      path.follow(policy, 0, 0, choices)[0].policy,
    );
  const dated = money.map((movement) => ({ movement, month: nearestEnd(movement, ends, months) }));
  dated.sort(
    (a, b) =>
      a.month - b.month || daysBetween(b.movement.date ?? ends[months], a.movement.date ?? ends[months]),
  );
  let [now, from] = [policy, 0];
  for (const { movement, month } of dated) {
    now = moved(path.follow(now, from, month, choices)[0].policy, movement, market);
    from = month;
  }
  return path.follow(now, from, months, choices)[0].policy;
}
