import {
  esscherRate,
  hullWhiteEquityPut,
  isMarketModel,
  riskNeutralParameters,
  type Curve,
  type IndexModel,
} from '#market';
import { priceOptions } from '#pricing';
import type { Dynamics } from './basis.js';

const setsRates = (model: IndexModel): boolean =>
  model.type === 'regime-switching' && model.rate !== undefined;

/** The price of a put on 1 of an index, struck at the curve's forward unless given; null where there is no formula. */
export function exactPut(
  { models, rates }: Dynamics,
  index: number,
  name: string,
  curve: Curve,
  years: number,
  strike = 1 / curve.discount(years),
): number | null {
  const given = models[index];
  if (!isMarketModel(given) || models.some((other, i) => i !== index && setsRates(other))) return null;
  const model = riskNeutralParameters(given, { rate: esscherRate(curve) });
  if (!rates)
    return priceOptions(
      model,
      { rate: -curve.logDiscount(years) / years },
      { type: 'put', spot: 1, strikes: [strike], years },
    )[0];
  if (model.type !== 'black-scholes' || typeof model.sigma !== 'number') return null;
  const correlation =
    rates.correlation && Object.hasOwn(rates.correlation, name) ? rates.correlation[name] : 0;
  return hullWhiteEquityPut(curve, rates, { spot: 1, strike, years, sigma: model.sigma, correlation });
}
