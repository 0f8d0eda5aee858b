// One of last quarter's rows, taken step by step to today's: as expected, on the actual returns, with the elections
// that were made, and with the money that moved.
import { accountValue, type Movement, type Policy } from '#policy';
import {
  aged,
  contractOf,
  followPolicy,
  forwardScenario,
  openingStates,
  type Followed,
  type ProjectionBasis,
} from '#projection';
import { projectionBasisOf, type BookBasis } from '../../book/basis.js';
import type { PreviousQuarter } from '../basis.js';
import { Comparison, type Flag, type Leeway } from './compare.js';
import { monthEnds } from './dates.js';
import { withMovements } from './movements.js';
import { ActualPath, findFund, UNKNOWN_PRICE } from './path.js';

/** How many of a row's policies are in both quarters. One that should have matured counts as an exit and an entrant. */
export const continuingCount = (
  then: Pick<Policy, 'count' | 'termMonths'> | undefined,
  now: Pick<Policy, 'count'> | undefined,
  months: number,
): number => (then && now && then.termMonths > months ? Math.min(then.count, now.count) : 0);

/** Each policy in it has the count that continues. */
export interface Continuing {
  readonly today: Policy;
  /** One for each cohort of the elections that were expected. */
  readonly actual: readonly Policy[];
  /** Each is there only if it differs from the one before. */
  readonly elected?: Policy;
  readonly transacted?: Policy;
  /** Last quarter's contract with today's funds and states. */
  readonly reported: Policy;
  /** The cohort that made the elections that today's row shows. */
  readonly chosen: Followed;
  readonly flags: Flag[];
}

export interface Reconciled {
  readonly old: Policy;
  readonly kept: number;
  readonly movements: readonly Movement[];
  /** The cohorts at last quarter's forward rates, and on the actual returns. */
  readonly expected: readonly Followed[];
  readonly actual: readonly Followed[];
  readonly continuing?: Continuing;
}

export const withoutOverheads = (book: BookBasis): ProjectionBasis =>
  projectionBasisOf({ ...book, assumptions: { ...book.assumptions, overheads: undefined } });

const hasShares = ({ holdings }: Policy): boolean =>
  holdings.some(({ allocation }) => allocation !== undefined);

/** `count` policies, shared between the cohorts. The funds keep their opening proportions: their drift belongs to the markets. */
export const asExpected = ({ old, expected }: Reconciled, count: number): Policy[] =>
  expected.map(({ policy, weight, months }) => {
    const account = accountValue(policy);
    const drifts = months.length === 0 || hasShares(old);
    const holdings = drifts
      ? policy.holdings
      : policy.holdings.map((held) => ({ ...held, value: account * (held.allocation ?? 0) }));
    return { ...policy, count: weight * count, holdings };
  });

export class Reconciler {
  readonly then: ProjectionBasis;
  readonly ends: string[];
  private readonly now: ProjectionBasis;
  private readonly forward: ReturnType<typeof forwardScenario>;
  /** The best estimate of the path, and its bounds where it is not known. */
  private readonly paths: ActualPath[];
  private readonly comparison: Comparison;
  private readonly statesOf: Record<'then' | 'now', ReturnType<typeof openingStates>>;

  constructor(
    private readonly basis: BookBasis,
    private readonly previous: PreviousQuarter,
  ) {
    const { book, months, returns, tolerance } = previous;
    [this.then, this.now] = [withoutOverheads(book), withoutOverheads(basis)];
    this.ends = monthEnds(book.valuationDate, basis.valuationDate, months);
    this.forward = forwardScenario(this.then.market, months);
    this.paths = [1, 1 + UNKNOWN_PRICE, 1 - UNKNOWN_PRICE].map(
      (between) => new ActualPath(this.then, returns.funds, months, between),
    );
    this.comparison = new Comparison(tolerance, this.now.market);
    this.statesOf = { then: openingStates(this.then), now: openingStates(this.now) };
  }

  of(old: Policy, today: Policy | undefined, movements: readonly Movement[]): Reconciled {
    const { months } = this.previous;
    const kept = continuingCount(old, today, months);
    const horizon = Math.min(months, old.termMonths);
    const expected = followPolicy(old, this.then, this.forward, horizon);
    const actual = this.paths[0].follow(old, 0, horizon);
    const row = { old, kept, movements, expected, actual };
    return today && kept > 0 ? { ...row, continuing: this.continued(row, today) } : row;
  }

  private continued({ old, kept, movements, actual }: Reconciled, today: Policy): Continuing {
    const { product } = contractOf(this.then, old);
    const states = this.statesOf.now(today);
    const unchosen = actual[0].policy.history?.state ?? {};
    const made = [...product.elections.keys()].filter((name) => states[name] === 1 && unchosen[name] === 0);
    const money = movements.filter(({ amount }) => amount !== undefined);
    const place = { ends: this.ends, market: this.now.market };
    const along = (path: ActualPath, choices: Followed['choices']): Policy =>
      withMovements(old, path, choices, money, place);

    const chosen =
      made.length > 0
        ? this.likeliest(old, made, (choices) =>
            Math.abs(accountValue(along(this.paths[0], choices)) - accountValue(today)),
          )
        : actual[0];
    const rolled = money.length > 0 ? along(this.paths[0], chosen.choices) : chosen.policy;
    const leeway = this.leewayOf(old, money, made.length > 0);
    const held = { policy: today, states, statesThen: () => this.statesOf.then(old) };
    let found = this.comparison.of(product, [rolled], held, leeway);
    if (found.flags.length > 0 && !this.paths[0].isDatedFor(old))
      found = this.comparison.of(
        product,
        [rolled, ...this.paths.slice(1).map((path) => along(path, chosen.choices))],
        held,
        leeway,
      );

    const valued = (policy: Policy, weight = 1): Policy => this.forToday(policy, old, today, weight * kept);
    const withStates = (policy: Policy): Policy =>
      policy.history
        ? { ...policy, history: { ...policy.history, state: { ...policy.history.state, ...found.passed } } }
        : policy;
    // Today's states are measured against today's levels. One that today's product lacks stays as it was rolled.
    const history = {
      months: this.previous.months,
      state: { ...rolled.history?.state, ...states },
      levels: Object.fromEntries(product.levels.map((name) => [name, 1])),
    };
    const elected = made.length > 0 && money.length === 0 ? withStates(chosen.policy) : chosen.policy;
    return {
      today,
      actual: actual.map(({ policy, weight }) => valued(policy, weight)),
      elected: made.length > 0 || actual.length > 1 ? valued(elected) : undefined,
      transacted: money.length > 0 ? valued(withStates(rolled)) : undefined,
      reported: { ...valued(aged(old, history.months)), holdings: today.holdings, history },
      chosen,
      flags: found.flags,
    };
  }

  /** A row says that an election was made, and not when. An anniversary is taken unless another month fits better. */
  private likeliest(
    old: Policy,
    made: readonly string[],
    missOf: (choices: Followed['choices']) => number,
  ): Followed {
    const { months } = this.previous;
    const isAnniversary = (month: number): number =>
      Number(month > 0 && (old.durationMonths + month) % 12 === 0);
    const candidates = Array.from({ length: months + 1 }, (_, month) => month)
      .sort((a, b) => isAnniversary(b) - isAnniversary(a))
      .map((month) => new Map(made.map((name) => [name, month])))
      .map((choices) => ({ choices, miss: missOf(choices) }));
    const best = candidates.reduce((a, b) => (b.miss < a.miss ? b : a));
    return this.paths[0].follow(old, 0, months, best.choices)[0];
  }

  private leewayOf(old: Policy, money: readonly Movement[], hasElected: boolean): Leeway {
    const sumOf = (counts: (movement: Movement) => boolean): number =>
      money.filter(counts).reduce((sum, { amount = 0 }) => sum + amount, 0);
    const isPriced = ({ date = '' }: Movement): boolean =>
      this.ends.includes(date) && this.paths[0].isDatedFor(old);
    const premiums = sumOf(({ type }) => type === 'premium');
    return {
      // No more can have moved than there was.
      account:
        UNKNOWN_PRICE *
        Math.min(
          accountValue(old) + premiums,
          sumOf((movement) => !isPriced(movement)),
        ),
      premiums,
      withdrawals: sumOf(({ type }) => type === 'withdrawal'),
      hasElected,
    };
  }

  /** As today's market and scenarios can value it. */
  private forToday(policy: Policy, old: Policy, today: Policy, count: number): Policy {
    const [account, reported] = [accountValue(policy), accountValue(today)];
    // A row with no shares of its own spreads its premiums as its money now stands.
    let holdings = hasShares(old)
      ? policy.holdings
      : policy.holdings.map(({ allocation: _allocation, ...held }) => held);
    if (holdings.some(({ fund }) => !findFund(this.now.market, fund)))
      holdings = today.holdings.map((held) => ({
        ...held,
        value: account * (reported > 0 ? held.value / reported : 1 / today.holdings.length),
      }));
    return {
      ...policy,
      count,
      holdings,
      termMonths: Math.min(policy.termMonths, this.basis.portfolio.longestTermMonths),
    };
  }
}
