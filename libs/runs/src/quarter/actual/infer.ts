// The funds' returns as the two books show them: for each, the median of what its holders' accounts imply.
import type { Fund } from '#market';
import { pow } from '#numerics';
import type { Policy } from '#policy';
import type { ProjectionBasis } from '#projection';
import { ActualPath, moneyByFund, type FundPath } from './path.js';

/** Up to twice as many holders of each fund are kept. */
const HOLDERS = 32;
const PASSES = 4;
const NUDGE = 1.01;

/** Keeps holders of each fund from all through a book, in bounded memory. */
export class HolderSample {
  readonly funds = new Map<
    Fund,
    { name: string | null; fee?: number; seen: number; stride: number; holders: Policy[] }
  >();

  constructor(private readonly then: ProjectionBasis) {}

  /** `name` is held, or may come to be. */
  include(name: string | null, fee?: number) {
    const fund = this.then.market.fund(name);
    const own = this.funds.get(fund) ?? { name, fee, seen: 0, stride: 1, holders: [] };
    this.funds.set(fund, own);
    return own;
  }

  add(policy: Policy, isUsable: boolean): void {
    for (const { fund, value, fee } of policy.holdings) {
      const own = this.include(fund, fee);
      if (!isUsable || value === 0 || own.seen++ % own.stride !== 0) continue;
      if (own.holders.push(policy) < 2 * HOLDERS) continue;
      own.holders = own.holders.filter((_, i) => i % 2 === 0);
      own.stride *= 2;
    }
  }
}

export const evenPath = (growth: number, months: number): number[] =>
  Array.from({ length: Math.max(months, 1) + 1 }, (_, month) =>
    month === 0 ? 1 : pow(growth, month / Math.max(months, 1)),
  );

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * `paths` holds a first guess for each fund in `unknown`. Each pass is a step of Newton's method for every holder, since
 * premiums and withdrawals make an account grow otherwise than its funds. A fund that no pair shows keeps its guess.
 */
export function inferPaths(
  then: ProjectionBasis,
  paths: readonly FundPath[],
  unknown: ReadonlySet<Fund>,
  pairs: readonly (readonly [then: Policy, now: Policy])[],
  months: number,
): { path: FundPath; rows: number }[] {
  const { market } = then;
  const today = pairs.map(([, now]) => moneyByFund(now, market));
  const grown = (path: FundPath, factor: number): FundPath =>
    unknown.has(market.fund(path.name))
      ? { ...path, levels: evenPath((path.levels.at(-1) ?? 1) * factor, months) }
      : path;
  let found = paths.map((path) => ({ path, rows: 0 }));
  for (let pass = 0; pass < PASSES && pairs.length > 0; pass++) {
    const [central, nudged] = [1, NUDGE].map((factor) => {
      const along = new ActualPath(
        then,
        found.map(({ path }) => grown(path, factor)),
        months,
      );
      return pairs.map(([policy]) =>
        moneyByFund(along.follow(policy, 0, months, new Map())[0].policy, market),
      );
    });
    let largest = 0;
    found = found.map(({ path }) => {
      const fund = market.fund(path.name);
      const steps = (unknown.has(fund) ? central : []).flatMap((money, i) => {
        const [expected = 0, higher = 0, actual = 0] = [money, nudged[i], today[i]].map((of) => of.get(fund));
        return higher > expected && actual > 0
          ? ((NUDGE - 1) * (actual - expected)) / (higher - expected)
          : [];
      });
      const step = steps.length > 0 ? Math.max(median(steps), -0.9) : 0;
      largest = Math.max(largest, Math.abs(step));
      return { path: grown(path, 1 + step), rows: steps.length };
    });
    if (largest < 1e-12) break;
  }
  return found;
}
