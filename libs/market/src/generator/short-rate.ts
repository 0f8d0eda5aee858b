import { exp, log, type RandomStream } from '#numerics';
import {
  bondLoading,
  type HullWhite,
  hullWhiteBond,
  loadingIntegral,
  loadingSquareIntegral,
} from '../hull-white.js';
import type { Curve } from '../market.js';
import { riskNeutralLaw } from '../models/law.js';
import type { Growth } from '../models/measure.js';
import type { RegimeParameters } from '../models/regime-switching.js';
import type { StochasticRates } from '../scenario-set.js';

export const MONTH = 1 / 12;

/** What a scenario's rates are made from, with one entry a month. */
export interface RateDrivers {
  /** The short rate's shocks, already correlated with the indices'. */
  readonly shocks: Float64Array;
  readonly stream: RandomStream;
  /** Of the index whose regimes set the rate. */
  readonly regimes: Float64Array;
  readonly occupation: Float64Array;
}

export interface ShortRateModel {
  readonly bond: StochasticRates['bond'];
  /** For a horizon: fills one scenario's log deflators and states, each from month 0. */
  simulator(months: number): (drivers: RateDrivers, logDeflators: Float64Array, state: Float64Array) => void;
}

export const monthlyLogDiscounts = (curve: Curve, months: number): Float64Array =>
  Float64Array.from({ length: months + 1 }, (_, month) => curve.logDiscount(month / 12));

const logForward = (curve: Curve, month: number, years: number): number =>
  curve.logDiscount(month / 12 + years) - curve.logDiscount(month / 12);

/** Exact. Over a month x and ∫x are linear in ΔW and J = ∫B(time left)·dW, which are jointly normal. */
export function hullWhiteRates(curve: Curve, model: HullWhite): ShortRateModel {
  const { meanReversion: a, sigma } = model;
  const root = Math.sqrt(MONTH);
  const [decay, loading] = [exp(-a * MONTH), bondLoading(a, MONTH)];
  const along = loadingIntegral(a, MONTH) / root;
  const across = Math.sqrt(loadingSquareIntegral(a, MONTH) - along * along);
  return {
    bond: (month, years) => hullWhiteBond(model, month / 12, years),
    simulator(months) {
      const fitted = monthlyLogDiscounts(curve, months).map(
        (logDiscount, month) => logDiscount - (sigma * sigma * loadingSquareIntegral(a, month / 12)) / 2,
      );
      return ({ shocks, stream }, logDeflators, state) => {
        let x = 0;
        let integral = 0;
        for (let month = 0; month < months; month++) {
          const j = along * shocks[month] + across * stream.normal();
          integral += x * loading + sigma * j;
          x = x * decay + sigma * (root * shocks[month] - a * j);
          state[month + 1] = x;
          logDeflators[month + 1] = fitted[month + 1] - integral;
        }
      };
    },
  };
}

/** The state is 0 in regime 1 and 1 in regime 2. The curve plays no part: `shift` cancels it. */
export function regimeRates(curve: Curve, model: RegimeParameters, [first, second]: Growth): ShortRateModel {
  const laws = ([1, 2] as const).map((start) => riskNeutralLaw({ ...model, start }, { rate: first }));
  return {
    bond(month, years) {
      const [inFirst, inSecond] = laws.map((law) => log(law.discount(years)));
      return { shift: inFirst - logForward(curve, month, years), loading: inFirst - inSecond };
    },
    simulator:
      (months) =>
      ({ regimes, occupation }, logDeflators, state) => {
        state[0] = (model.start ?? 1) - 1;
        for (let month = 0; month < months; month++) {
          state[month + 1] = regimes[month] - 1;
          logDeflators[month + 1] =
            logDeflators[month] - first * MONTH - (second - first) * occupation[month];
        }
      },
  };
}

/** For a horizon: fills the monthly log returns of a deflated index that rolls a zero-coupon bond of `years`. */
export function rolledBond(curve: Curve, rates: ShortRateModel, years: number, months: number) {
  const priced = (month: number, term: number) => {
    const { shift, loading } = rates.bond(month, term);
    return { level: logForward(curve, month, term) + shift, loading };
  };
  const bought = Array.from({ length: months }, (_, month) => priced(month, years));
  const sold = Array.from({ length: months }, (_, month) => priced(month + 1, years - MONTH));
  return (logDeflators: Float64Array, state: Float64Array, path: Float64Array): void => {
    for (let month = 0; month < months; month++) {
      const cost = bought[month].level - bought[month].loading * state[month];
      const proceeds = sold[month].level - sold[month].loading * state[month + 1];
      path[month] = proceeds - cost + logDeflators[month + 1] - logDeflators[month];
    }
  };
}
