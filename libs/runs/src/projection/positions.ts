// A hedge or another asset through one year: what it pays, and what is held at the end.
import { hedgeValue, isDerivative, paymentDates, type Hedge } from '#capital';
import type { ShockBasis } from '../shocks/basis.js';
import type { PlanPath } from './basis.js';
import { MONTHS, type YearMarket } from './year-market.js';

export type Position = ShockBasis['hedges'][number];
type Of<Type extends Hedge['type']> = Extract<Position, { type: Type }>;

export interface PositionYear {
  /** In the terms of the year's end, when levels and exchange rates are 1 again. */
  readonly closing?: Position;
  /** What it brings in, by month. */
  readonly cash: readonly number[];
  /** That, and the rise in its value in the terms of the year's start. */
  readonly gain: number;
}

/** The position as a path's policy on renewal has it. */
export function underPolicy(position: Position, hedging: PlanPath['hedging']): Position {
  if (hedging === 'as-listed' || !isDerivative(position)) return position;
  return { ...position, rolled: hedging === 'renewed' && (position.rolled || true) };
}

class Holder {
  readonly cash = MONTHS.map(() => 0);

  /** A renewal copies `listed`, the position as it stood on the valuation date. */
  constructor(
    private readonly market: YearMarket,
    private readonly listed: Position,
  ) {}

  valueOf(position: Position, month: number): number {
    return hedgeValue(this.withVolatility(position, month), this.market.forPositions(month));
  }

  /** Holds a position from the end of month `from`, and gives what stands in its place at the year's end. */
  hold(position: Position, from: number): Position | undefined {
    if (position.type === 'holding' || position.type === 'receivable') return position;
    if (position.type === 'cash') {
      for (const month of MONTHS.slice(1))
        this.cash[month] += this.valueOf(position, month) * (this.market.cashGrowth(month - 1, month) - 1);
      return position;
    }
    // A position ends with the month nearest to its expiry.
    const expiry = from + Math.max(1, Math.round(12 * position.years));
    const to = Math.min(12, expiry);
    this.collect(position, from, to, expiry <= 12);
    if (expiry > 12) return { ...position, years: position.years - (12 - from) / 12 };
    if (!position.rolled) return undefined;
    const next = this.renewed(position, to);
    if (!isSettledMonthly(next)) this.cash[to] -= this.valueOf(next, to);
    return to === 12 ? next : this.hold(next, to);
  }

  restated(position: Position): Position {
    const market = this.market.forPositions(12);
    if ('index' in position) {
      const level = market.level(position.index);
      const notional = position.notional * level * market.exchangeRate(position);
      return 'strike' in position
        ? this.withVolatility({ ...position, notional, strike: position.strike / level }, 12)
        : { ...position, notional };
    }
    const currency = 'currency' in position ? position.currency : undefined;
    return currency
      ? { ...position, notional: position.notional * market.exchangeRate({ currency }) }
      : position;
  }

  private withVolatility(position: Position, month: number): Position {
    return 'volatility' in position && position.volatility !== undefined
      ? { ...position, volatility: position.volatility * this.market.volatilityChange(position.index, month) }
      : position;
  }

  private collect(
    position: Exclude<Position, Of<'holding' | 'cash' | 'receivable'>>,
    from: number,
    to: number,
    ends: boolean,
  ): void {
    const { market, cash } = this;
    const { notional } = position;
    const months = MONTHS.slice(from + 1, to + 1);
    const at = (month: number) => market.forPositions(month);
    /** An amount that is due `years` after month `from`, paid at its worth in the month that is nearest, or the last. */
    const pay = (amount: number, years: number): void => {
      const month = Math.min(to, from + Math.max(1, Math.round(12 * years)));
      cash[month] += amount / market.cashGrowth(month, from + 12 * years);
    };
    const held = (to - from) / 12;
    switch (position.type) {
      case 'future':
        for (const month of months) {
          const forward = at(month - 1).level(position.index) * market.cashGrowth(month - 1, month);
          cash[month] +=
            notional * (at(month).level(position.index) - forward) * at(month).exchangeRate(position);
        }
        return;
      case 'currency-forward':
        for (const month of months)
          cash[month] += notional * (at(month).exchangeRate(position) - at(month - 1).exchangeRate(position));
        return;
      case 'put':
      case 'call': {
        const excess = (position.type === 'call' ? 1 : -1) * (at(to).level(position.index) - position.strike);
        if (ends) cash[to] += notional * Math.max(0, excess) * at(to).exchangeRate(position);
        return;
      }
      case 'swaption':
        if (ends)
          cash[to] +=
            notional *
            Math.max(0, this.valueOf({ ...position, type: 'swap', years: position.tenor, notional: 1 }, to));
        return;
      case 'bond':
        paymentDates(position).forEach((date, i) => {
          if (ends || date <= held + 1e-9)
            pay(notional * (position.coupon / position.paymentsPerYear + Number(i === 0)), date);
        });
        return;
      case 'swap': {
        // A swap's value is clean, so what has accrued on both legs is settled.
        const size = position.side === 'receiver' ? notional : -notional;
        for (const month of months) cash[month] -= size * (market.cashGrowth(month - 1, month) - 1);
        for (const date of paymentDates(position)) {
          const start = Math.max(0, date - 1 / position.paymentsPerYear);
          pay(size * position.rate * Math.max(0, (ends ? date : Math.min(date, held)) - start), date);
        }
      }
    }
  }

  /** For as many units and as long as it was listed. An option is as far from the money as it then was. */
  private renewed(position: Position, month: number): Position {
    const next = { ...position, years: this.listed.years } as Position;
    const market = this.market.forPositions(month);
    const parRate = (swap: Of<'swap' | 'swaption'>, start: number, years: number): number => {
      const { curve } = market;
      const annuity = paymentDates({ ...swap, years }).reduce(
        (sum, date) => sum + Math.min(date, 1 / swap.paymentsPerYear) * curve.discount(start + date),
        0,
      );
      return (curve.discount(start) - curve.discount(start + years)) / annuity;
    };
    if (next.type === 'swap') return { ...next, rate: parRate(next, 0, next.years) };
    if (next.rolled === 'same-strike') return next;
    if (next.type === 'swaption') return { ...next, rate: parRate(next, next.years, next.tenor) };
    if ('strike' in next && 'strike' in this.listed)
      return { ...next, strike: this.listed.strike * market.level(next.index) };
    return next;
  }
}

const isSettledMonthly = ({ type }: Position): boolean => type === 'future' || type === 'currency-forward';

export function positionYear(position: Position, listed: Position, market: YearMarket): PositionYear {
  const holder = new Holder(market, listed);
  const held = holder.hold(position, 0);
  const closing = held && !isSettledMonthly(held) ? holder.valueOf(held, 12) : 0;
  return {
    closing: held && holder.restated(held),
    cash: holder.cash,
    gain: holder.cash.reduce((sum, amount) => sum + amount) + closing - holder.valueOf(position, 0),
  };
}
