import { InputError } from '#errors';
import { brentRoot, exp, exprel, log, normalCdf } from '#numerics';
import { z } from 'zod';
import type { Curve } from './market.js';

export const ratesModelSchema = z.strictObject({
  type: z.literal('hull-white'),
  meanReversion: z.number().min(0).max(10).describe('Speed of mean reversion; 0 is the Ho-Lee model'),
  sigma: z
    .number()
    .min(0)
    .max(0.2)
    .describe('Volatility of the short rate, as a decimal: 0.01 is 100 basis points'),
  correlation: z
    .record(z.string(), z.number().min(-1).max(1))
    .optional()
    .describe("The short rate's correlation with each index, by name; 0 unless given"),
});

/** The short rate is x plus the function of time that fits the curve, where dx = −meanReversion·x·dt + sigma·dW. */
export type RatesModel = z.infer<typeof ratesModelSchema>;
export type HullWhite = Pick<RatesModel, 'meanReversion' | 'sigma'>;

/** Σ x^k/(k + n)!: the exponential series without its first n terms, over x^n. */
function remainder(n: 2 | 3, x: number): number {
  if (Math.abs(x) > 1) return n === 2 ? (exprel(x) - 1) / x : (remainder(2, x) - 1 / 2) / x;
  let sum = 1;
  for (let k = n + 18; k > n; k--) sum = 1 + (sum * x) / k;
  return sum / (n === 2 ? 2 : 6);
}

/** B(t) = (1 − e^(−a·t))/a: minus the slope in x of the log price of a bond with t years to run. */
export const bondLoading = (a: number, t: number): number => t * exprel(-a * t);

/** ∫B from 0 to t. */
export const loadingIntegral = (a: number, t: number): number => t * t * remainder(2, -a * t);

/** ∫B² from 0 to t: the variance of ∫x, over sigma². */
export const loadingSquareIntegral = (a: number, t: number): number =>
  t * t * t * (4 * remainder(3, -2 * a * t) - 2 * remainder(3, -a * t));

/** log P(t, t + years) is that of today's forward curve, plus shift − loading·x(t). */
export function hullWhiteBond(
  { meanReversion: a, sigma }: HullWhite,
  t: number,
  years: number,
): { shift: number; loading: number } {
  const loading = bondLoading(a, years);
  const elapsed = bondLoading(a, t);
  return {
    shift: (-sigma * sigma * loading * (loading * bondLoading(2 * a, t) + elapsed * elapsed)) / 2,
    loading,
  };
}

type Side = 'put' | 'call';

/** Black's formula, from today's prices of the asset and of the strike. */
function black(type: Side, asset: number, strike: number, variance: number): number {
  const sign = type === 'call' ? 1 : -1;
  if (!(variance > 0) || strike === 0) return Math.max(sign * (asset - strike), 0);
  const deviation = Math.sqrt(variance);
  const d1 = log(asset / strike) / deviation + deviation / 2;
  return sign * (asset * normalCdf(sign * d1) - strike * normalCdf(sign * (d1 - deviation)));
}

/** A European put on a Black-Scholes total-return index of volatility `sigma`, under Hull-White rates. */
export function hullWhiteEquityPut(
  curve: Curve,
  { meanReversion: a, sigma: rateSigma }: HullWhite,
  option: { spot: number; strike: number; years: number; sigma: number; correlation?: number },
): number {
  const { spot, strike, years, sigma, correlation = 0 } = option;
  const variance =
    sigma * sigma * years +
    2 * correlation * sigma * rateSigma * loadingIntegral(a, years) +
    rateSigma * rateSigma * loadingSquareIntegral(a, years);
  return black('put', spot, strike * curve.discount(years), variance);
}

/** An option, exercised at `expiry`, on a bond that pays 1 at `maturity`. Both are years from today. */
export function hullWhiteBondOption(
  curve: Curve,
  { meanReversion: a, sigma }: HullWhite,
  { type, expiry, maturity, strike }: { type: Side; expiry: number; maturity: number; strike: number },
): number {
  if (!(expiry >= 0 && maturity >= expiry)) {
    throw new InputError(`a bond that matures at ${maturity} years has no option that expires at ${expiry}`);
  }
  const volatility = sigma * bondLoading(a, maturity - expiry);
  const variance = volatility * volatility * bondLoading(2 * a, expiry);
  return black(type, curve.discount(maturity), strike * curve.discount(expiry), variance);
}

export interface Swaption {
  readonly type: 'payer' | 'receiver';
  readonly expiry: number;
  /** The swap's length in years. */
  readonly tenor: number;
  /** The fixed rate, simple over each period. */
  readonly strike: number;
  /** 1 unless given. */
  readonly paymentsPerYear?: number;
}

/** Jamshidian's price for a notional of 1: an option on a coupon bond is a sum of options on its payments. */
export function hullWhiteSwaption(curve: Curve, model: HullWhite, swaption: Swaption): number {
  const { expiry, tenor, strike, paymentsPerYear = 1 } = swaption;
  const count = Math.round(tenor * paymentsPerYear);
  if (!(count >= 1 && Math.abs(count - tenor * paymentsPerYear) < 1e-9)) {
    throw new InputError({ path: 'tenor', cause: `${tenor} years is not a whole number of payments` });
  }
  if (!(strike > -paymentsPerYear))
    throw new InputError({ path: 'strike', cause: `must be above ${-paymentsPerYear}` });
  const payments = Array.from({ length: count }, (_, i) => {
    const years = (i + 1) / paymentsPerYear;
    const { shift, loading } = hullWhiteBond(model, expiry, years);
    const logPrice = curve.logDiscount(expiry + years) - curve.logDiscount(expiry) + shift;
    return {
      amount: strike / paymentsPerYear + (i === count - 1 ? 1 : 0),
      maturity: expiry + years,
      price: (x: number) => exp(logPrice - loading * x),
    };
  });
  // Even with negative coupons the bond is at par at one x alone, since the amounts change sign only once.
  const overPar = (x: number): number =>
    payments.reduce((sum, { amount, price }) => sum + amount * price(x), -1);
  let reach = 0.1;
  while (reach < 1e3 && !(overPar(-reach) > 0 && overPar(reach) < 0)) reach *= 2;
  const atPar = brentRoot(overPar, -reach, reach, 1e-16);
  const type = swaption.type === 'payer' ? 'put' : 'call';
  return payments.reduce(
    (sum, { amount, maturity, price }) =>
      sum + amount * hullWhiteBondOption(curve, model, { type, expiry, maturity, strike: price(atPar) }),
    0,
  );
}
