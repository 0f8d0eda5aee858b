// Holds today's row against last quarter's, rolled forward.
import type { Market } from '#market';
import { accountValue, type Policy } from '#policy';
import { columnsByUse, type Product } from '#product';
import { moneyByFund } from './path.js';

export const ROLL_CHECKS = {
  account: 'The account does not follow from last quarter',
  funds: 'The split between funds does not follow from last quarter',
  state: 'A guarantee base or other balance does not follow from last quarter',
  stayed: 'The movements say that more have left than the book shows',
} as const;

export interface Flag {
  readonly check: keyof typeof ROLL_CHECKS;
  /** The state or election that differs. */
  readonly field?: string;
  /** Actual over expected, unless nothing was expected. */
  readonly ratio?: number;
}

export interface Tolerance {
  readonly share: number;
  /** For rounding. It never counts for more than a twentieth of a figure, which may be a rate. */
  readonly amount: number;
}

export interface Leeway {
  /** Of the account, for money that moved at a price that is not known. */
  readonly account: number;
  readonly premiums: number;
  readonly withdrawals: number;
  /** An election may start a state or end it. */
  readonly hasElected: boolean;
}

type States = Readonly<Record<string, number>>;

const uses = new WeakMap<Product, ReturnType<typeof columnsByUse>>();

export const usesOf = (product: Product): ReturnType<typeof columnsByUse> =>
  uses.get(product) ??
  (uses.set(product, columnsByUse(product)).get(product) as ReturnType<typeof columnsByUse>);

export class Comparison {
  constructor(
    private readonly tolerance: Tolerance,
    private readonly market: Market,
  ) {}

  /** `rolled` holds the best estimate of the policy first, and then any bounds. It also gives the states that pass. */
  of(
    product: Product,
    rolled: readonly Policy[],
    today: { policy: Policy; states: States; statesThen: () => States },
    leeway: Leeway,
  ): { flags: Flag[]; passed: Record<string, number> } {
    const flags: Flag[] = [];
    const flag = (check: Flag['check'], actual: number, expected: number, field?: string): unknown =>
      flags.push({
        check,
        ...(field && { field }),
        ...(expected !== 0 && Number.isFinite(actual / expected) && { ratio: actual / expected }),
      });
    const [account, accounts] = [accountValue(today.policy), rolled.map(accountValue)];
    if (!this.isAmong(account, accounts, accounts[0], leeway.account)) flag('account', account, accounts[0]);
    else if (
      today.policy.holdings.length > 1 ||
      today.policy.holdings[0].fund !== rolled[0].holdings[0].fund
    ) {
      const [actual, ...expected] = [today.policy, ...rolled].map((policy) =>
        moneyByFund(policy, this.market),
      );
      const fits = [...actual.keys(), ...expected[0].keys()].every((fund) =>
        this.isAmong(
          actual.get(fund) ?? 0,
          expected.map((money) => money.get(fund) ?? 0),
          account,
          leeway.account,
        ),
      );
      if (!fits) flags.push({ check: 'funds' });
    }

    const passed: [string, number][] = [];
    const { states, elections } = usesOf(product);
    for (const name of elections.keys())
      if (today.states[name] === 0 && rolled[0].history?.state[name] === 1)
        flags.push({ check: 'state', field: name });
    for (const [name, columns] of states) {
      // Only a state that today's row gives can be held against it.
      if (columns.length === 0 || !Object.hasOwn(today.states, name)) continue;
      const actual = today.states[name];
      const expected = rolled.map(({ history }) => history?.state[name] ?? NaN);
      // A state may be a level, which each valuation measures from 1.
      const scales = [1, ...Object.values(rolled[0].history?.levels ?? {})];
      const fits = scales.some((scale) =>
        this.isAmong(
          actual * scale,
          expected.flatMap((value) => reach(value, accounts[0], leeway)),
          expected[0],
        ),
      );
      if (fits || (leeway.hasElected && actual * expected[0] === 0)) passed.push([name, actual]);
      // A column that is 0 in both books is one that they do not keep.
      else if (actual !== 0 || today.statesThen()[name] !== 0) flag('state', actual, expected[0], name);
    }
    return { flags, passed: Object.fromEntries(passed) };
  }

  private isAmong(actual: number, expected: readonly number[], size: number, more = 0): boolean {
    const { share, amount } = this.tolerance;
    const largest = Math.max(Math.abs(size), Math.abs(actual));
    const allowed = Number.isFinite(largest)
      ? more + Math.max(share * Math.abs(size), Math.min(amount, largest / 20))
      : 0;
    return actual >= Math.min(...expected) - allowed && actual <= Math.max(...expected) + allowed;
  }
}

/** A product does not say what money outside its steps does to a state: it may stay, move by the amount, or move pro rata. */
function reach(state: number, account: number, { premiums, withdrawals }: Leeway): number[] {
  if (premiums + withdrawals === 0) return [state];
  const without = Math.max(account - premiums + withdrawals, 0);
  const proRata = without > 0 ? [(state * account) / without, state * (1 - withdrawals / without)] : [];
  return [state, state + premiums, Math.max(0, state - withdrawals), ...proRata];
}
