import type { z } from 'zod';
import { exp } from '#numerics';
import { impliedVolatility, type OptionMethod, Pricer } from '#pricing';
import type { optionRequest } from './request.js';

export interface OptionFigures {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  /** Variance-optimal under the risk-neutral measure. Null if the index has no variance under it. */
  readonly hedgeRatio: number | null;
  /** The same under the real-world measure, for a model that has a `measure`. */
  readonly realWorldHedgeRatio?: number | null;
  /** Null where the price cannot be told from one of its bounds. */
  readonly impliedVolatility: number | null;
}

export type OptionResult = OptionFigures & { readonly method: OptionMethod };

export interface ChainResult {
  readonly options: (OptionFigures & { readonly strike: number })[];
  readonly method: OptionMethod;
}

export function priceOption(request: z.output<typeof optionRequest>): OptionResult | ChainResult {
  const { model, market, option } = request;
  const { type, spot, years } = option;
  const strikes = option.strikes ?? [option.strike!];
  const pricer = new Pricer(model, market, request);
  const greeks = pricer.greeks({ type, spot, strikes, years });
  const share = spot * exp(-market.dividendYield * years);
  const discount = pricer.discount(years);

  const figures = strikes.map((strike, i): OptionFigures => {
    const price = greeks.price[i];
    const uncertainty = 100 * pricer.tolerance * Math.sqrt(share * strike * discount);
    // On the model's own bond, which has another rate than the market's if each regime has its own.
    const deflated = { type, spot: share, strike: strike * discount, years };
    return {
      price,
      delta: greeks.delta[i],
      gamma: greeks.gamma[i],
      hedgeRatio: greeks.hedgeRatio?.[i] ?? null,
      ...('measure' in model &&
        model.measure && { realWorldHedgeRatio: greeks.realWorldHedgeRatio?.[i] ?? null }),
      impliedVolatility: impliedVolatility(price, { rate: 0 }, deflated, uncertainty) ?? null,
    };
  });
  const { method } = greeks;
  if (!option.strikes) return { ...figures[0], method };
  return { options: figures.map((figure, i) => ({ strike: strikes[i], ...figure })), method };
}
