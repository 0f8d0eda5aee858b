// Keeps the rows into which a policy's elections split it from multiplying without bound.
import type { History, Policy } from '#policy';

/** Its count, accounts and states are the sums of the two's. It takes the name of the larger. */
function joined(a: Policy, b: Policy): Policy {
  const [large, small] = a.count >= b.count ? [a, b] : [b, a];
  const count = a.count + b.count;
  const mean = (x: number, y: number): number => (x === y ? x : (large.count * x + small.count * y) / count);
  const [own, other] = [large.history, small.history] as History[];
  const state = Object.entries(own.state).map(
    ([name, value]) => [name, mean(value, other.state[name] ?? value)] as const,
  );
  return {
    ...large,
    count,
    holdings: large.holdings.map((held, i) => ({
      ...held,
      value: mean(held.value, small.holdings[i].value),
    })),
    history: { ...own, state: Object.fromEntries(state) },
  };
}

/**
 * Joins rows of one policy that have made the same elections, until there are `most` or no two have. Each time it takes
 * the pair with the fewest holders among those that follow each other, which chose at nearly the same times.
 */
export function withinCohorts(
  given: readonly Policy[],
  elections: readonly string[],
  most: number,
): Policy[] {
  const rows = [...given];
  const madeBy = ({ history }: Policy): string => elections.filter((name) => history?.state[name]).join();
  while (rows.length > most) {
    const made = rows.map(madeBy);
    const pairs = rows.flatMap((row, i) => {
      const next = made.indexOf(made[i], i + 1);
      return next < 0 ? [] : { i, next, count: row.count + rows[next].count };
    });
    if (pairs.length === 0) break;
    const { i, next } = pairs.reduce((least, pair) => (pair.count < least.count ? pair : least));
    rows[i] = joined(rows[i], rows[next]);
    rows.splice(next, 1);
  }
  return rows;
}
