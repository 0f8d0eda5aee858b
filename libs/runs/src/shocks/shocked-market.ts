// What a case does to the curve, the indices, the models and the hedges.
import { hedgeValue, spreadLoss, type HedgeMarket } from '#capital';
import { InputError } from '#errors';
import {
  curveFrom,
  esscherRate,
  isMarketModel,
  riskNeutralParameters,
  scaleVolatility,
  shockedCurve,
  type Curve,
} from '#market';
import { exp } from '#numerics';
import { priceOptions } from '#pricing';
import type { BookBasis } from '../book/basis.js';
import { exactPut } from '../market/exact-put.js';
import type { Case, ShockBasis } from './basis.js';

/** A fund must keep some value for its policies to be projected. */
const LEAST_FACTOR = 1e-9;

export const needsOtherScenarios = ({ models, volatilities, rateVolatility }: Case): boolean =>
  models !== undefined || volatilities !== undefined || rateVolatility !== undefined;

export function scenariosUnder({ scenarios, market }: BookBasis, shock: Case): BookBasis['scenarios'] {
  if ('reading' in scenarios || !needsOtherScenarios(shock)) return scenarios;
  const { models = scenarios.models, volatilities, rateVolatility = 1 } = shock;
  const { rates } = scenarios;
  return {
    ...scenarios,
    models: models.map((model, i) => {
      const factor = volatilities?.[i] ?? 1;
      if (factor === 1 || !isMarketModel(model)) return model;
      // It is implied volatility that moves, so the change of measure comes first.
      const neutral = model.measure
        ? riskNeutralParameters(model, { rate: esscherRate(curveFrom(market.curve)) })
        : model;
      return scaleVolatility(neutral, factor);
    }),
    rates: rates && { ...rates, sigma: rates.sigma * rateVolatility },
  };
}

export class ShockedMarket implements HedgeMarket {
  readonly baseCurve: Curve;
  readonly curve: Curve;
  private readonly scenarios: BookBasis['scenarios'];

  constructor(
    private readonly basis: ShockBasis,
    private readonly shock: Case,
  ) {
    this.baseCurve = curveFrom(basis.market.curve);
    this.curve = shock.curve ? shockedCurve(basis.market.curve, shock.curve) : this.baseCurve;
    this.scenarios = scenariosUnder(basis, shock);
  }

  get rates(): HedgeMarket['rates'] {
    return 'reading' in this.scenarios ? undefined : this.scenarios.rates;
  }

  /** In the reporting currency. */
  indexFactors(): number[] {
    return this.basis.exposures.map(({ name: index }) => this.level(index) * this.exchangeRate({ index }));
  }

  hedgeValues(): number[] {
    return this.basis.hedges.map((hedge) => hedgeValue(hedge, this));
  }

  /** A bond index moves like a zero-coupon bond whose term is its duration. */
  level(index: string): number {
    const place = this.placeOf(index);
    const { duration = 0, creditQuality } = this.basis.exposures[place];
    const repricing = exp(this.curve.logDiscount(duration) - this.baseCurve.logDiscount(duration));
    const factor = (this.shock.levels?.[place] ?? 1) * repricing;
    return Math.max(LEAST_FACTOR, factor * (1 - this.spreadLoss(creditQuality, duration)));
  }

  exchangeRate(of: { index: string } | { currency: string }): number {
    const { currency } = 'index' in of ? this.basis.exposures[this.placeOf(of.index)] : of;
    return currency === undefined ? 1 : (this.shock.currencies?.[currency] ?? 1);
  }

  put(index: string, strike: number, years: number, volatility?: number): number {
    const place = this.placeOf(index);
    const { scenarios, curve } = this;
    if (volatility !== undefined)
      return priceOptions(
        { type: 'black-scholes', sigma: volatility * (this.shock.volatilities?.[place] ?? 1) },
        { rate: -curve.logDiscount(years) / years },
        { type: 'put', spot: 1, strikes: [strike], years },
      )[0];
    const price = 'reading' in scenarios ? null : exactPut(scenarios, place, index, curve, years, strike);
    if (price !== null) return price;
    throw new InputError(`no formula prices an option on "${index}" in this market, so give its volatility`);
  }

  spreadLoss(...[quality, duration]: Parameters<HedgeMarket['spreadLoss']>): number {
    return spreadLoss(this.shock.spread, quality, duration);
  }

  private placeOf(index: string): number {
    return this.basis.exposures.findIndex(({ name }) => name === index);
  }
}
