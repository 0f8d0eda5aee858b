// What a case does to the curve, the indices, the models and the hedges.
import { hedgeValue, shockedVolatility, spreadLoss, type HedgeMarket, type VolatilityShock } from '#capital';
import { InputError } from '#errors';
import {
  curveFrom,
  esscherRate,
  isMarketModel,
  modelVolatility,
  riskNeutralParameters,
  scaleVolatility,
  shockedCurve,
  totalVariance,
  withAdjustmentOf,
  yearlyParameters,
  type Curve,
  type ModelParameters,
} from '#market';
import { exp } from '#numerics';
import { priceOptions } from '#pricing';
import type { BookBasis } from '../book/basis.js';
import { basicCurveOf } from '../market/basis.js';
import { exactPut } from '../market/exact-put.js';
import type { Case, ShockBasis } from './basis.js';

/** A fund must keep some value for its policies to be projected. */
const LEAST_FACTOR = 1e-9;

export const needsOtherScenarios = ({
  models,
  volatilities,
  impliedVolatility,
  rateVolatility,
}: Case): boolean => (models ?? volatilities ?? impliedVolatility ?? rateVolatility) !== undefined;

export const meanTermYears = ({ portfolio }: BookBasis): number =>
  portfolio.policyMonths / portfolio.policies / 12;

export const variesByTerm = ({ relative, added }: VolatilityShock): boolean =>
  relative.length > 1 || added.length > 1;

/** Only Black-Scholes has a volatility for each term. Any other model takes the shock at the book's mean term. */
function withImpliedVolatility(
  basis: BookBasis,
  given: ModelParameters,
  shock: VolatilityShock,
): ModelParameters {
  const model = yearlyParameters(given);
  if (model.type !== 'black-scholes') {
    const volatility = modelVolatility(model);
    return volatility > 0
      ? scaleVolatility(model, shockedVolatility(shock, volatility, meanTermYears(basis)) / volatility)
      : model;
  }
  if (typeof model.sigma === 'number' && !variesByTerm(shock))
    return { ...model, sigma: shockedVolatility(shock, model.sigma, 1) };
  const years = Array.from({ length: Math.ceil(basis.portfolio.longestTermMonths / 12) }, (_, i) => i + 1);
  const terms = [0.25, 0.5, ...years];
  const volatilities = terms.map((term) =>
    shockedVolatility(shock, Math.sqrt(totalVariance(model.sigma, term) / term), term),
  );
  return yearlyParameters({ ...model, sigma: { terms, volatilities } });
}

export function scenariosUnder(basis: BookBasis, shock: Case): BookBasis['scenarios'] {
  const { scenarios, market } = basis;
  if ('reading' in scenarios || !needsOtherScenarios(shock)) return shock.scenarios ?? scenarios;
  const { models = scenarios.models, volatilities, impliedVolatility, rateVolatility = 1 } = shock;
  const { rates } = scenarios;
  return {
    ...scenarios,
    models: models.map((model, i) => {
      const [factor, byTerm] = [volatilities?.[i] ?? 1, impliedVolatility?.reaches[i] && impliedVolatility];
      if ((factor === 1 && !byTerm) || !isMarketModel(model)) return model;
      // It is implied volatility that moves, so the change of measure comes first.
      const neutral = model.measure
        ? riskNeutralParameters(model, { rate: esscherRate(curveFrom(market.curve)) })
        : model;
      return byTerm ? withImpliedVolatility(basis, neutral, byTerm) : scaleVolatility(neutral, factor);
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
    const basic = basicCurveOf(basis.market);
    this.baseCurve = curveFrom(basic);
    this.curve = shock.curve ? shockedCurve(basic, shock.curve) : this.baseCurve;
    this.scenarios = scenariosUnder(basis, shock);
  }

  /** Assets are valued on `curve`, which has no volatility adjustment. */
  get liabilityCurve(): Curve {
    const { basis, shock } = this;
    if (!basis.market.basicCurve || shock.basicCurve) return this.curve;
    const adjusted = curveFrom(basis.market.curve);
    return shock.curve ? withAdjustmentOf(adjusted, this.baseCurve, this.curve, shock.curve) : adjusted;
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
    const { duration = 0, creditQuality, spreadFactor } = this.basis.exposures[place];
    const repricing = exp(this.curve.logDiscount(duration) - this.baseCurve.logDiscount(duration));
    const factor = (this.shock.levels?.[place] ?? 1) * repricing;
    return Math.max(LEAST_FACTOR, factor * (1 - this.spreadLoss(creditQuality, duration, spreadFactor)));
  }

  exchangeRate(of: { index: string } | { currency: string }): number {
    const { currency } = 'index' in of ? this.basis.exposures[this.placeOf(of.index)] : of;
    return currency === undefined ? 1 : (this.shock.currencies?.[currency] ?? 1);
  }

  put(index: string, strike: number, years: number, volatility?: number): number {
    const place = this.placeOf(index);
    const { scenarios, curve } = this;
    const { volatilities, impliedVolatility: byTerm } = this.shock;
    if (volatility !== undefined)
      return priceOptions(
        {
          type: 'black-scholes',
          sigma: byTerm?.reaches[place]
            ? shockedVolatility(byTerm, volatility, years)
            : volatility * (volatilities?.[place] ?? 1),
        },
        { rate: -curve.logDiscount(years) / years },
        { type: 'put', spot: 1, strikes: [strike], years },
      )[0];
    const price = 'reading' in scenarios ? null : exactPut(scenarios, place, index, curve, years, strike);
    if (price !== null) return price;
    throw new InputError(`no formula prices an option on "${index}" in this market, so give its volatility`);
  }

  spreadLoss(...bond: Parameters<HedgeMarket['spreadLoss']>): number {
    return spreadLoss(this.shock.spread, ...bond);
  }

  private placeOf(index: string): number {
    return this.basis.exposures.findIndex(({ name }) => name === index);
  }
}
