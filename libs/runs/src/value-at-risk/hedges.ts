// What the listed hedges gain by the horizon, by formula, in today's money.
import { hedgeValue, type Hedge, type HedgeMarket } from '#capital';
import { InputError } from '#errors';
import type { Curve } from '#market';
import { exp } from '#numerics';
import { blackScholes } from '#pricing';
import type { Dynamics } from '../market/basis.js';
import { exactPut } from '../market/exact-put.js';
import { curveWith, type Period, type Today } from './period.js';

/** The market at the end of one month of a period. */
class LaterMarket implements HedgeMarket {
  readonly baseCurve: Curve;
  private known?: Dynamics;

  constructor(
    private readonly period: Period,
    private readonly month: number,
    readonly curve = period.curveAt(month),
  ) {
    this.baseCurve = curve;
  }

  get rates(): HedgeMarket['rates'] {
    return this.dynamics.rates;
  }

  level(index: string): number {
    return exp(this.period.logLevel(this.placeOf(index), this.month));
  }

  exchangeRate(of: { index: string } | { currency: string }): number {
    const { currency } = 'index' in of ? this.period.basis.exposures[this.placeOf(of.index)] : of;
    return exp(this.period.logExchangeRate(currency, this.month));
  }

  put(index: string, strike: number, years: number, volatility?: number): number {
    if (years === 0) return Math.max(0, strike - 1);
    const { period, curve } = this;
    const place = this.placeOf(index);
    if (volatility !== undefined) {
      const sigma = volatility * period.soFar(period.move.volatilities[place], this.month);
      const rate = -curve.logDiscount(years) / years;
      return blackScholes(sigma, { rate }, { type: 'put', spot: 1, strike, years }).price;
    }
    const price = exactPut(this.dynamics, place, index, curve, years, strike);
    if (price !== null) return price;
    throw new InputError(`no formula prices an option on "${index}" in this market, so give its volatility`);
  }

  spreadLoss(): number {
    return 0;
  }

  private get dynamics(): Dynamics {
    return (this.known ??= this.period.dynamicsAt(this.month));
  }

  private placeOf(index: string): number {
    return this.period.basis.exposures.findIndex(({ name }) => name === index);
  }
}

/** The month at whose end a position that starts after month `from` ends, or the horizon's if that is sooner. */
const lastMonth = ({ months }: Period, { years }: Hedge, from = 0): number =>
  Math.min(months, from + Math.max(1, Math.round(12 * years)));

/** The years that it then has to run. One that ends within half a month has ended. */
function yearsLeft({ years }: Hedge, monthsHeld: number): number {
  const left = years - monthsHeld / 12;
  return left < 1 / 24 ? 0 : left;
}

/** Today's value of all that a position pays by the horizon, and is worth there. */
function outcomeOf(hedge: Hedge, period: Period): number {
  const { curve } = period.today;
  const worth = (position: Hedge, month: number): number =>
    curve.discount(month / 12) * hedgeValue(position, new LaterMarket(period, month));
  switch (hedge.type) {
    case 'future':
    case 'currency-forward': {
      const month = hedge.rolled ? period.months : lastMonth(period, hedge);
      const market = new LaterMarket(period, month);
      if (hedge.type === 'currency-forward') return hedgeValue(hedge, market);
      // The position is struck at the forward price.
      const deflated = market.level(hedge.index) * curve.discount(month / 12);
      return hedge.notional * (deflated - 1) * market.exchangeRate(hedge);
    }
    case 'put':
    case 'call': {
      // A rolled option is replaced at the price of the day: as many units, struck at the same share of the level.
      for (let [from, option, total] = [0, hedge, 0]; ;) {
        const month = lastMonth(period, hedge, from);
        total += worth({ ...option, years: yearsLeft(hedge, month - from) }, month);
        if (!hedge.rolled || month === period.months) return total;
        option = { ...hedge, strike: hedge.strike * new LaterMarket(period, month).level(hedge.index) };
        total -= worth(option, (from = month));
      }
    }
    case 'holding':
      return worth(hedge, period.months);
    // These earn the rate at which the loss is discounted.
    case 'cash':
    case 'receivable':
      return hedgeValue(hedge, new LaterMarket(period, period.months));
    case 'swaption': {
      const month = lastMonth(period, hedge);
      const years = yearsLeft(hedge, month);
      if (years > 0) return worth({ ...hedge, years }, month);
      const swap = worth({ ...hedge, type: 'swap', years: hedge.tenor, notional: 1 }, month);
      return hedge.notional * Math.max(0, swap);
    }
    case 'swap':
    case 'bond': {
      // Payments up to the horizon keep today's prices, and the later ones take the horizon's.
      const { months } = period;
      const spliced = curveWith(
        (years) => curve.logDiscount(years) + period.repricing(months, Math.max(0, years - months / 12)),
      );
      return hedgeValue(hedge, new LaterMarket(period, 0, spliced));
    }
  }
}

const openingValues = new WeakMap<Today, number>();

/** That of all the hedges today. */
export function openingHedges(period: Period): number {
  const { today, basis } = period;
  const value =
    openingValues.get(today) ??
    basis.hedges.reduce((sum, hedge) => sum + hedgeValue(hedge, new LaterMarket(period, 0)), 0);
  openingValues.set(today, value);
  return value;
}

export const hedgeGain = (period: Period): number =>
  period.basis.hedges.reduce((sum, hedge) => sum + outcomeOf(hedge, period), 0) - openingHedges(period);
