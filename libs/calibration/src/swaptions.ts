import { FaultList } from '#errors';
import { type Curve, hullWhiteSwaption, type RatesModel } from '#market';
import { brentRoot, exp, normalCdf } from '#numerics';
import { blackScholes } from '#pricing';
import type { MarketSwaption } from './figures.js';
import { leastSquares } from './least-squares.js';
import type { SwaptionFile } from './market-files.js';
import { between, positive, Space, type Values } from './space.js';

const BASIS_POINTS = 1e4;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** Bachelier's volatility for the out-of-the-money option that is worth `value` a unit of annuity. */
function normalVolatility(value: number, distance: number, expiry: number): number {
  if (!(value > 0)) return 0;
  const least = value * ROOT_TWO_PI;
  const excess = (deviation: number): number => {
    const d = distance / deviation;
    return (deviation * exp((-d * d) / 2)) / ROOT_TWO_PI - distance * normalCdf(-d) - value;
  };
  const deviation = distance === 0 ? least : brentRoot(excess, least / 2, 2 * (least + 2 * distance), 1e-17);
  return deviation / Math.sqrt(expiry);
}

/** Each quote with its forward swap rate, and its volatility as a normal one. */
export function marketSwaptions(
  { convention, quotes }: SwaptionFile,
  curve: Curve,
  paymentsPerYear: number,
  file?: string,
): MarketSwaption[] {
  const faults = new FaultList(file);
  const swaptions = quotes.flatMap(({ row, expiry, tenor, volatility, strike: stated }) => {
    const payments = Math.round(tenor * paymentsPerYear);
    if (payments < 1 || Math.abs(payments - tenor * paymentsPerYear) > 1e-9) {
      faults.add({
        row,
        cause: `a tenor of ${tenor} years is not a whole number of payments; set swaptions.paymentsPerYear`,
      });
      return [];
    }
    let annuity = 0;
    for (let i = 1; i <= payments; i++)
      annuity += curve.discount(expiry + i / paymentsPerYear) / paymentsPerYear;
    const swapRate = (curve.discount(expiry) - curve.discount(expiry + tenor)) / annuity;
    const strike = stated ?? swapRate;
    const terms = { row, expiry, tenor, strike, swapRate, annuity };
    if (convention === 'normal') return [{ ...terms, normalVolatility: volatility }];
    if (!(swapRate > 0 && strike > 0)) {
      faults.add({
        row,
        cause: 'a Black volatility needs a swap rate and a strike above 0; give normal volatilities',
      });
      return [];
    }
    const type = strike >= swapRate ? 'call' : 'put';
    const { price } = blackScholes(volatility, { rate: 0 }, { type, spot: swapRate, strike, years: expiry });
    return [{ ...terms, normalVolatility: normalVolatility(price, Math.abs(strike - swapRate), expiry) }];
  });
  faults.throwIfAny();
  return swaptions;
}

/** Errors are in basis points of normal volatility. */
export function swaptionCalibrator(
  swaptions: readonly MarketSwaption[],
  curve: Curve,
  paymentsPerYear: number,
  fixed: Values = {},
): ReturnType<typeof leastSquares> {
  const model = ({ meanReversion, sigma }: Values): RatesModel => ({
    type: 'hull-white',
    meanReversion,
    sigma,
  });
  return leastSquares({
    space: new Space([between('meanReversion', 0, 3, 0.1), positive('sigma', 1e-5, 0.2)], fixed),
    starts: [0.02, 0.2].map((meanReversion) => ({ meanReversion, sigma: swaptions[0].normalVolatility })),
    count: swaptions.length,
    seconds: 0.002 * swaptions.length,
    model,
    errors: (values) =>
      Float64Array.from(
        swaptions,
        ({ expiry, tenor, strike, swapRate, annuity, normalVolatility: quoted }) => {
          const type = strike >= swapRate ? 'payer' : 'receiver';
          const price = hullWhiteSwaption(curve, model(values), {
            type,
            expiry,
            tenor,
            strike,
            paymentsPerYear,
          });
          return (
            BASIS_POINTS * (normalVolatility(price / annuity, Math.abs(strike - swapRate), expiry) - quoted)
          );
        },
      ),
  });
}
