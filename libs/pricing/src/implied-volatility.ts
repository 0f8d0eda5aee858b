import { NumericalError } from '#errors';
import { exp, log, normalCdf } from '#numerics';
import { normalDensity } from './black-scholes.js';
import { checkChain, type EuropeanOption, type FlatMarket } from './option.js';

/**
 * The Black-Scholes volatility that gives `price`. There is none unless the price is more than `uncertainty` inside
 * its no-arbitrage bounds.
 */
export function impliedVolatility(
  price: number,
  market: FlatMarket,
  { type, spot, strike, years }: EuropeanOption,
  uncertainty = 0,
): number | undefined {
  checkChain(market, { type, spot, years, strikes: [strike] });
  const share = spot * exp(-(market.dividendYield ?? 0) * years);
  const bond = strike * exp(-market.rate * years);
  const timeValue = price - Math.max(0, type === 'call' ? share - bond : bond - share);
  const lesser = Math.min(share, bond);
  if (!(years > 0 && timeValue > uncertainty && timeValue < lesser - uncertainty)) return undefined;
  return impliedDeviation(timeValue / lesser, Math.max(share, bond) / lesser) / Math.sqrt(years);
}

/** σ√t of a call on 1 that is struck at `strike` ≥ 1: Newton's method on the log price, inside a bracket. */
function impliedDeviation(target: number, strike: number): number {
  const k = log(strike);
  let low = 0;
  let high = Infinity;
  let deviation = Math.max(k / Math.sqrt(-2 * log(target) + 1), 2.5 * target);
  for (let i = 0; i < 200; i++) {
    const d1 = deviation / 2 - k / deviation;
    const call = normalCdf(d1) - strike * normalCdf(d1 - deviation);
    if (call === target) return deviation;
    if (call > target) high = deviation;
    else low = deviation;
    let next = deviation - (log(call / target) * call) / normalDensity(d1);
    if (Math.abs(next - deviation) <= 1e-12 * deviation) return next;
    if (!(next > low && next < high)) next = high === Infinity ? 2 * low : (low + high) / 2;
    if (high - low <= 1e-14 * low) return next;
    deviation = next;
  }
  throw new NumericalError('the implied volatility did not converge');
}
