import { exp, log, normalCdf } from '#numerics';
import { checkChain, type EuropeanOption, type FlatMarket, type Sensitivities } from './option.js';

export const normalDensity = (x: number): number => 0.3989422804014327 * exp((-x * x) / 2);

/** The closed form. With no variance left, delta at the forward is the mean of its two sides and gamma is 0. */
export function blackScholes(
  sigma: number,
  market: FlatMarket,
  option: EuropeanOption,
): Sensitivities & { readonly vega: number } {
  const { type, spot, strike, years } = option;
  checkChain(market, { type, spot, years, strikes: [strike] });
  const sign = type === 'call' ? 1 : -1;
  const carry = exp(-(market.dividendYield ?? 0) * years);
  const share = spot * carry;
  const bond = strike * exp(-market.rate * years);
  const deviation = sigma * Math.sqrt(years);
  const d1 = (share === bond ? 0 : log(share / bond) / deviation) + deviation / 2;
  const exercised = normalCdf(sign * d1);
  const density = normalDensity(d1);
  return {
    price: Math.max(0, sign * (share * exercised - bond * normalCdf(sign * (d1 - deviation)))),
    delta: sign * carry * exercised,
    gamma: deviation > 0 ? (carry * density) / (spot * deviation) : 0,
    vega: share * density * Math.sqrt(years),
  };
}
