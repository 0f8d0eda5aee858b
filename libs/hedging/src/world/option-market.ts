import { InputError } from '#errors';
import { exp, log } from '#numerics';
import { blackScholes, impliedVolatility, type OptionType } from '#pricing';
import type { IndexLaw } from '../grid/index-law.js';
import { Lattice } from '../grid/lattice.js';
import { memo } from '../memo.js';
import type { WorldSettings } from '../settings.js';

const { abs, max } = Math;

/** On a deflated index that is 1 when the option is bought; the strike is deflated too. */
export interface Option {
  readonly type: OptionType;
  readonly strike: number;
  readonly years: number;
}

/** The price at a level of the index and a log implied volatility. */
export type Quote = (level: number, logImplied: number) => number;

const NO_INTEREST = { rate: 0 };

/**
 * Prices options by the index's risk-neutral model. Where implied volatility moves, it uses Black-Scholes instead, and
 * each option's volatility keeps the model's ratio to that of a one-year option at the money.
 */
export class OptionMarket {
  /** Today's, and 0 where implied volatility does not move. */
  readonly logImplied: number = 0;
  private readonly atTheMoney?: number;

  constructor(
    private readonly law: IndexLaw,
    moving: WorldSettings['impliedVolatility'],
    oneYearDiscount: number,
  ) {
    if (!moving) return;
    this.atTheMoney = this.modelVolatility(oneYearDiscount, 1);
    this.logImplied = log(moving.start ?? this.atTheMoney);
  }

  /** When `elapsed` years of the option's term have gone. */
  quote({ type, strike, years }: Option, elapsed = 0): Quote {
    const left = years - elapsed;
    if (left < 1e-9) return (level) => max(type === 'put' ? strike - level : level - strike, 0);
    if (this.atTheMoney) {
      const ratio = this.modelVolatility(strike, years) / this.atTheMoney;
      return (spot, logImplied) =>
        blackScholes(ratio * exp(logImplied), NO_INTEREST, { type, spot, strike, years: left }).price;
    }
    const put = this.putTable(left);
    return (level) => level * put(log(strike / level)) + (type === 'call' ? level - strike : 0);
  }

  /** Today's price of a put, at any strike. One too far from the money to have a volatility is worth its payoff. */
  putToday(years: number): (strike: number) => number {
    const put = this.putTable(years);
    const scale = this.atTheMoney ? exp(this.logImplied) / this.atTheMoney : 1;
    if (abs(scale - 1) < 1e-12) return (strike) => put(log(strike));
    return (strike) => {
      const option = { type: 'put', spot: 1, strike, years } as const;
      const sigma = impliedVolatility(put(log(strike)), NO_INTEREST, option, 1e-9) ?? 0;
      return blackScholes(scale * sigma, NO_INTEREST, option).price;
    };
  }

  /** By log strike. */
  private readonly putTable = memo((years: number) => {
    const [down, up] = this.law.reach(years);
    const lattice = new Lattice(down, up, max(this.law.deviation(years) / 32, (up - down) / 4000));
    const prices = this.law.puts(years, lattice.levels);
    return (y: number): number => (y <= down ? 0 : y >= up ? exp(y) - 1 : lattice.read(prices, y));
  });

  private readonly modelVolatility = memo((strike: number, years: number) => {
    const [price] = this.law.puts(years, Float64Array.of(strike));
    const sigma = impliedVolatility(price, NO_INTEREST, { type: 'put', spot: 1, strike, years }, 1e-10);
    if (sigma) return sigma;
    throw new InputError(
      `an option of ${years} years at ${strike.toFixed(3)} of the forward has no implied volatility under the index's model`,
    );
  });
}
