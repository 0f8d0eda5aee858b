import { type ModelParameters, modelOf, type ModelType, riskNeutralLaw } from '#market';
import { complex } from '#numerics';
import type { FlatMarket } from '../option.js';
import type { Transform } from './transform.js';

/**
 * Variance gamma is tame anywhere off the real axis. A normal part grows beyond 45° from the vertical, and a
 * square-root clock has its own singularities. Jumps of nearly one size grow off the vertical, so those models stay on it.
 */
const LEANS: Partial<Record<ModelType, number>> = {
  'variance-gamma': Math.PI / 5,
  vgssd: Math.PI / 5,
  'black-scholes': Math.PI / 8,
  kou: Math.PI / 8,
  cgmy: Math.PI / 8,
  'vg-cir': Math.PI / 10,
  heston: Math.PI / 10,
};

/** That of the normal part of a model whose other part is a mixture of shifts. */
function normalVolatility(model: ModelParameters): number | undefined {
  if (model.type === 'regime-switching') return Math.min(...model.sigma);
  const shifts = model.type === 'merton' || model.type === 'two-point-jump' || model.type === 'single-jump';
  return shifts ? model.sigma : undefined;
}

export interface Term {
  readonly transform: Transform;
  /** The log of the price of a bond. */
  readonly logDiscount: number;
}

/** The law at each term under the forward measure, from yearly risk-neutral parameters. */
export function termsOf(model: ModelParameters, { rate }: FlatMarket): (years: number) => Term {
  const deflated = modelOf(model).process(model);
  const withRates = 'rate' in model && model.rate ? riskNeutralLaw(model, { rate }) : undefined;
  const sigma = normalVolatility(model);
  const lean = LEANS[model.type];

  return (years) => {
    const logDiscount = withRates
      ? withRates.discountedCumulantFunction(complex(0), years).re
      : -rate * years;
    const cumulant: Transform['cumulant'] = withRates
      ? (z) => {
          const { re, im } = withRates.discountedCumulantFunction(z, years);
          return complex(re + (z.re - 1) * logDiscount, im + z.im * logDiscount);
        }
      : (z) => deflated.cumulantFunction(z, years);
    const { lower, upper } = deflated.strip(years);
    const normalVariance = sigma === undefined ? undefined : sigma * sigma * years;
    return { logDiscount, transform: { cumulant, lower, upper, normalVariance, lean } };
  };
}
