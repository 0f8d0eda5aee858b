// The path that markets took between the two valuation dates, in a form along which a policy can be rolled.
import type { Fund, Market, ScenarioSet } from '#market';
import { InputError } from '#errors';
import type { Policy } from '#policy';
import {
  contractOf,
  followPolicy,
  forwardScenario,
  openingStates,
  type Followed,
  type ProjectionBasis,
} from '#projection';

/** A fund, or an index that is held as one. null is the market's first index. */
export interface FundPath {
  readonly name: string | null;
  /** Before its fee, from 1 at the last valuation date, at each month's end. Within one month there is one step. */
  readonly levels: readonly number[];
  /** Whether the levels between the first and the last are known, and not interpolated. */
  readonly isDated: boolean;
}

/** How far a price that is not known may lie from its estimate. */
export const UNKNOWN_PRICE = 0.15;

export function findFund(market: Market, name: string | null): Fund | undefined {
  try {
    return market.fund(name);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Each fund is an index of its own here. One with no path earns the forward rates. */
export class ActualPath {
  private readonly basis: ProjectionBasis;
  private readonly set: ScenarioSet;
  private readonly places = new Map<Fund | undefined, number>();
  private readonly statesOf: ReturnType<typeof openingStates>;

  /** `between` multiplies the levels that are not known. */
  constructor(
    private readonly then: ProjectionBasis,
    private readonly paths: readonly FundPath[],
    readonly months: number,
    between = 1,
  ) {
    const { market } = then;
    const forward = forwardScenario(market, months);
    paths.forEach(({ name }, i) => this.places.set(market.fund(name), i));
    const levels = paths.map(({ levels, isDated }) =>
      Float64Array.from(levels, (level, month) =>
        isDated || month === 0 || month >= months ? level : level * between,
      ),
    );
    this.set = { ...forward, levels: [...levels, forward.levels[0]] };
    const funds = new Map<number, Fund>();
    const fund = (name: string | null): Fund => {
      const place = this.placeOf(name);
      let own = funds.get(place);
      if (!own) {
        const fee = place < paths.length ? market.fund(name).fee : 0;
        funds.set(place, (own = { weights: this.set.levels.map((_, i) => Number(i === place)), fee }));
      }
      return own;
    };
    this.basis = { ...then, market: { curve: market.curve, fund } };
    this.statesOf = openingStates(then);
  }

  isDatedFor({ holdings }: Policy): boolean {
    return holdings.every(({ fund }) => this.paths.at(this.placeOf(fund))?.isDated);
  }

  /** From the end of month `from` to that of month `to`. `choices` are in months from the last valuation date. */
  follow(policy: Policy, from: number, to: number, choices?: Followed['choices']): Followed[] {
    if (this.months === 0) return [this.atOnce(policy, choices)];
    const { deflators, levels } = this.set;
    const set =
      from === 0
        ? this.set
        : {
            count: 1,
            months: this.months - from,
            deflators: deflators.subarray(from),
            levels: levels.map((level) => level.subarray(from)),
          };
    const due = choices && [...choices].filter(([, month]) => month <= to && (month > from || from === 0));
    return followPolicy(
      policy,
      this.basis,
      set,
      to - from,
      due && new Map(due.map(([name, month]) => [name, month - from])),
    );
  }

  /** Between two runs of one date the funds move, and nothing else does. */
  private atOnce(policy: Policy, choices: Followed['choices'] = new Map()): Followed {
    const growthOf = (fund: string | null): number => this.paths.at(this.placeOf(fund))?.levels[1] ?? 1;
    const history = {
      months: 0,
      state: {
        ...this.statesOf(policy),
        ...Object.fromEntries([...choices.keys()].map((name) => [name, 1])),
      },
      levels: Object.fromEntries(
        contractOf(this.then, policy).product.levels.map((name) => [name, growthOf(name)]),
      ),
    };
    const holdings = policy.holdings.map((held) => ({ ...held, value: held.value * growthOf(held.fund) }));
    return { policy: { ...policy, holdings, history }, weight: 1, inForce: 1, choices, months: [] };
  }

  private placeOf(name: string | null): number {
    return this.places.get(findFund(this.then.market, name)) ?? this.paths.length;
  }
}

/** The money that a policy has in each of a market's funds. That in any other is under undefined. */
export function moneyByFund({ holdings }: Policy, market: Market): Map<Fund | undefined, number> {
  const money = new Map<Fund | undefined, number>();
  for (const { fund: name, value } of holdings) {
    const fund = findFund(market, name);
    money.set(fund, (money.get(fund) ?? 0) + value);
  }
  return money;
}
