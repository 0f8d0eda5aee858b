// The market from today to the horizon, in one outer scenario.
import {
  esscherRate,
  forwardCurve,
  isMarketModel,
  laterModel,
  riskNeutralParameters,
  scaleVolatility,
  type Curve,
  type IndexModel,
} from '#market';
import { exp } from '#numerics';
import { marketOf, type Dynamics } from '../market/basis.js';
import type { RiskBasis } from './basis.js';
import { moveOf, rateShift, type Move } from './factors.js';

export const curveWith = (logDiscount: (years: number) => number): Curve => ({
  logDiscount,
  discount: (years) => exp(logDiscount(years)),
});

/** What every period of a run starts from. */
export class Today {
  readonly curve: Curve;
  /** It is implied volatility that moves, so any change of measure comes first. */
  readonly models: readonly IndexModel[];

  constructor(readonly basis: RiskBasis) {
    const { curve } = marketOf(basis.market);
    // Every scenario asks for the same terms, and a fitted curve is slow to give one.
    const known = new Map<number, number>();
    this.curve = curveWith(
      (years) => known.get(years) ?? (known.set(years, curve.logDiscount(years)).get(years) as number),
    );
    this.models = basis.scenarios.models.map((model) =>
      isMarketModel(model) ? riskNeutralParameters(model, { rate: esscherRate(curve) }) : model,
    );
  }
}

/** By index and month from 0: how far the log level is from the straight line to its end. */
export type Bridges = readonly (readonly number[])[];

/** The indices wander along their bridges. The curve, currencies and volatilities move evenly through the months. */
export class Period {
  readonly basis: RiskBasis;
  readonly months: number;
  readonly move: Move;

  constructor(
    readonly today: Today,
    readonly values: readonly number[],
    readonly bridges?: Bridges,
  ) {
    this.basis = today.basis;
    this.months = this.basis.horizon.months;
    this.move = moveOf(this.basis.factors, values, today.models.length);
  }

  /** The same months, leading to other values. */
  endingAt(values: readonly number[]): Period {
    return new Period(this.today, values, this.bridges);
  }

  /** In the index's own currency. A bond index also moves like a zero-coupon bond whose term is its duration. */
  logLevel(index: number, month: number): number {
    const { duration = 0 } = this.basis.exposures[index];
    const share = month / this.months;
    const end = this.move.logReturns[index];
    const own = end === undefined ? this.accrued(index, month) : share * end;
    return own + (this.bridges?.[index][month] ?? 0) - share * duration * rateShift(this.move, duration);
  }

  logExchangeRate(currency: string | undefined, month: number): number {
    return ((this.move.logCurrencies.get(currency) ?? 0) * month) / this.months;
  }

  /** In the reporting currency. */
  level(index: number, month: number): number {
    return exp(
      this.logLevel(index, month) + this.logExchangeRate(this.basis.exposures[index].currency, month),
    );
  }

  /** By how much the log price in `month` of a bond with `years` to run differs from its forward price. */
  repricing(month: number, years: number): number {
    return (-years * rateShift(this.move, years) * month) / this.months;
  }

  curveAt(month: number): Curve {
    const forward = forwardCurve(this.today.curve, month / 12);
    return curveWith((years) => forward.logDiscount(years) + this.repricing(month, years));
  }

  /** Of a factor by which something is multiplied at the horizon. */
  soFar(factor: number, month: number): number {
    return 1 + ((factor - 1) * month) / this.months;
  }

  /** A model's state is known only at the horizon; before it, today's stands in. */
  dynamicsAt(month: number): Dynamics {
    const { move } = this;
    const { correlation, rates } = this.basis.scenarios;
    return {
      models: this.today.models.map((model, i) => {
        if (!isMarketModel(model)) return model;
        const later = laterModel(model, month / 12, month === this.months ? move.states[i] : undefined);
        const factor = this.soFar(move.volatilities[i], month);
        return factor === 1 ? later : scaleVolatility(later, factor);
      }),
      correlation,
      rates: rates && { ...rates, sigma: rates.sigma * this.soFar(move.rateVolatility, month) },
    };
  }

  /** The log growth of cash or a rolled bond: at its expected return, or else at the forward rates. */
  private accrued(index: number, month: number): number {
    const expected = this.basis.scenarios.expectedReturns?.[index];
    return typeof expected === 'number' ? (expected * month) / 12 : -this.today.curve.logDiscount(month / 12);
  }
}
