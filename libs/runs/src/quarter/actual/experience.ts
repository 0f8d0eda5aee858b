// Exits and elections against those that last quarter's basis expected, and the cash that the period should have given.
import { accountValue } from '#policy';
import { deathExitsOf, type Product } from '#product';
import type { Followed } from '#projection';
import { monthOf } from './movements.js';
import type { Reconciled } from './reconcile.js';

/** `unrecorded`: they have left the book, and the file of movements does not say why. */
export const CAUSES = ['deaths', 'surrenders', 'maturities', 'unrecorded'] as const;
export type Cause = (typeof CAUSES)[number];
const DECREMENTS = ['deaths', 'surrenders'] as const;

/** Counts, with the variance that chance alone gives them, and the same weighted by opening accounts. */
export type Tallied = Record<
  'expected' | 'actual' | 'variance' | 'expectedAccounts' | 'actualAccounts',
  number
>;

/** Sums over rows. A key is a cause, an election's name after "elections.", or one of the kinds of outgo. */
export interface ExperienceSums {
  readonly counts: Record<string, Tallied>;
  /** In the period, not discounted: `expected`, and what `markets`, `elections` and each cause added to that. `expenses` are among them. */
  readonly outgo: Record<string, number>;
}

const deathExits = new WeakMap<Product, Set<string>>();

/** For each month, over the cohorts: the share that leaves by each decrement, its outgo, and all other outgo. */
function monthsOf(cohorts: readonly Followed[], product: Product, term: number) {
  const deaths = deathExits.get(product) ?? deathExitsOf(product);
  deathExits.set(product, deaths);
  return cohorts[0].months.map((_, j) => {
    const month = {
      all: 0,
      other: 0,
      expenses: 0,
      deaths: { share: 0, outgo: 0 },
      surrenders: { share: 0, outgo: 0 },
      maturities: { share: 0, outgo: 0 },
    };
    for (const { weight, months } of cohorts) {
      month.all += weight * months[j].outgo;
      month.expenses += weight * months[j].expenses;
      for (const { name, share, outgo } of months[j].exits) {
        // Whoever leaves alive in the last month has reached maturity.
        const cause = deaths.has(name) ? month.deaths : j + 1 < term ? month.surrenders : month.maturities;
        cause.share += weight * share;
        cause.outgo += weight * outgo;
      }
    }
    month.other = month.all - month.deaths.outgo - month.surrenders.outgo;
    return month;
  });
}

const total = <Item>(items: readonly Item[], of: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + of(item), 0);

const strainOf = ({ share, outgo }: { share: number; outgo: number }): number =>
  share > 0 ? outgo / share : 0;

export class Experience implements ExperienceSums {
  readonly counts: Record<string, Tallied> = {};
  readonly outgo: Record<string, number> = {};

  /** With no file of movements, deaths are taken to be as expected and the other leavers to have surrendered. */
  constructor(
    private readonly ends: readonly string[],
    private readonly months: number,
    private readonly hasMovements: boolean,
  ) {}

  /** Gives how many more left by each cause than were expected to, and whether the file has too many exits. */
  add(row: Reconciled, product: Product): { excess: Record<Cause, number>; isOverstated: boolean } {
    const { old, kept, movements, continuing } = row;
    const { count, termMonths } = old;
    const [expected, actual] = [row.expected, row.actual].map((cohorts) =>
      monthsOf(cohorts, product, termMonths),
    );
    const [dying, surrendering] = DECREMENTS.map((cause) => total(expected, (month) => month[cause].share));
    const matures = termMonths <= this.months;
    const shares = {
      deaths: dying,
      surrenders: surrendering,
      maturities: matures ? 1 - dying - surrendering : 0,
      unrecorded: 0,
    };

    const left = count - kept;
    const exits = {
      deaths: movements.filter(({ type }) => type === 'death'),
      surrenders: movements.filter(({ type }) => type === 'surrender' || (type === 'maturity' && !matures)),
    };
    const recorded = total([...exits.deaths, ...exits.surrenders], (exit) => exit.count ?? 0);
    const scale = recorded > left ? left / recorded : 1;
    const [deaths, surrenders] = this.hasMovements
      ? DECREMENTS.map((cause) => scale * total(exits[cause], (exit) => exit.count ?? 0))
      : [count * dying, matures ? count * surrendering : left - count * dying];
    const rest = this.hasMovements || matures ? left - deaths - surrenders : 0;
    const leavers = { deaths, surrenders, maturities: matures ? rest : 0, unrecorded: matures ? 0 : rest };
    for (const cause of CAUSES) this.tally(cause, row, count, shares[cause], leavers[cause]);
    for (const name of product.elections.keys()) {
      if (!continuing) break;
      const share = total(row.expected, ({ weight, choices }) => (choices.has(name) ? weight : 0));
      this.tally(`elections.${name}`, row, kept, share, continuing.chosen.choices.has(name) ? kept : 0);
    }

    const [asExpected, onActualReturns] = [expected, actual].map((months) => total(months, ({ all }) => all));
    this.addOutgo('expected', count * asExpected);
    this.addOutgo('expenses', count * total(actual, ({ expenses }) => expenses));
    this.addOutgo('markets', count * (onActualReturns - asExpected));
    if (continuing?.elected)
      this.addOutgo(
        'elections',
        kept * (total(continuing.chosen.months, ({ outgo }) => outgo) - onActualReturns),
      );
    for (const cause of actual.length > 0 ? DECREMENTS : []) {
      const beyondExpected = (costs: readonly number[]): number => {
        const usual = total([...actual.keys()], (j) => actual[j][cause].share * costs[j]);
        // An exit with no date is taken to fall as the expected ones do.
        const share = total(actual, (month) => month[cause].share);
        const mean = share > 0 ? usual / share : total(costs, (cost) => cost) / costs.length;
        const costOn = (date?: string): number =>
          date ? costs[Math.min(monthOf(date, this.ends), costs.length) - 1] : mean;
        return this.hasMovements
          ? scale * total(exits[cause], (exit) => (exit.count ?? 0) * costOn(exit.date)) - count * usual
          : (leavers[cause] - count * shares[cause]) * mean;
      };
      const strains = actual.map((month) => strainOf(month[cause]));
      // None is expected to surrender in the last month. One who does is paid as in the month before, and does not mature.
      if (cause === 'surrenders' && matures)
        strains[termMonths - 1] =
          (strains[termMonths - 2] ?? 0) - strainOf(actual[termMonths - 1].maturities);
      this.addOutgo(
        cause,
        beyondExpected(missedAfter(actual, 'other').map((missed, j) => strains[j] - missed)),
      );
      // Actual expenses are held against those of the policies that were in fact in force.
      this.addOutgo('expenses', -beyondExpected(missedAfter(actual, 'expenses')));
    }
    const excess = Object.fromEntries(CAUSES.map((cause) => [cause, leavers[cause] - count * shares[cause]]));
    return { excess: excess as Record<Cause, number>, isOverstated: recorded > left + 1e-9 * count };
  }

  private addOutgo(key: string, amount: number): void {
    this.outgo[key] = (this.outgo[key] ?? 0) + amount;
  }

  private tally(key: string, { old }: Reconciled, exposed: number, share: number, actual: number): void {
    const sums = (this.counts[key] ??= {
      expected: 0,
      actual: 0,
      variance: 0,
      expectedAccounts: 0,
      actualAccounts: 0,
    });
    const account = accountValue(old);
    sums.expected += exposed * share;
    sums.actual += actual;
    sums.variance += exposed * share * (1 - share);
    sums.expectedAccounts += exposed * share * account;
    sums.actualAccounts += actual * account;
  }
}

/** What a policy that leaves in each month would have added in the rest of the period. */
function missedAfter(months: ReturnType<typeof monthsOf>, figure: 'other' | 'expenses'): number[] {
  let inForce = 1;
  const forEach = months.map((month) => {
    const amount = inForce > 0 ? month[figure] / inForce : 0;
    inForce -= month.deaths.share + month.surrenders.share;
    return amount;
  });
  return months.map((_, j) => total(forEach.slice(j + 1), (amount) => amount));
}
