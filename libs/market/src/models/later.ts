// A model as it stands at a later date. Every function takes yearly parameters.
import { totalVariance } from './black-scholes.js';
import type { ModelParameters } from './registry.js';

/** What a model remembers of its path, as a simulator gives it in `states`. */
export interface ModelState {
  readonly name: 'variance' | 'clock' | 'regime';
  readonly today: number;
}

export function stateOf(model: ModelParameters): ModelState | undefined {
  if (model.type === 'heston') return { name: 'variance', today: model.v0 };
  if (model.type === 'vg-cir') return { name: 'clock', today: model.y0 };
  return model.type === 'regime-switching' ? { name: 'regime', today: model.start ?? 1 } : undefined;
}

/** Whether its law from a later date on is that of a model of the same type. */
export const canRestart = (model: ModelParameters): boolean =>
  model.type !== 'vgssd' &&
  model.type !== 'single-jump' &&
  !(model.type === 'vg-cir' && model.compensation === 'mean');

/** For a model that can restart: the one that holds `years` from now, in that state or else in today's. */
export function laterModel(model: ModelParameters, years: number, state?: number): ModelParameters {
  if (model.type === 'black-scholes' && typeof model.sigma !== 'number' && years > 0) {
    const { sigma } = model;
    const left = sigma.terms.map((term) => term - years).filter((term) => term > 1e-9);
    const terms = left.length > 0 ? left : [1];
    const variance = (term: number): number =>
      totalVariance(sigma, years + term) - totalVariance(sigma, years);
    const volatilities = terms.map((term) => Math.sqrt(Math.max(0, variance(term)) / term));
    return { ...model, sigma: { terms, volatilities } };
  }
  if (state === undefined) return model;
  if (model.type === 'heston') return { ...model, v0: state };
  if (model.type === 'vg-cir') return { ...model, y0: state };
  return model.type === 'regime-switching' ? { ...model, start: state === 2 ? 2 : 1 } : model;
}
