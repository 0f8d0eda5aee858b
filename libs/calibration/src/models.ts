import { type ModelParameters, modelOf, type ModelType } from '#market';
import type { Values } from './space.js';

/** The model with these values. A regime's own parameters end in its number, as in `sigma2`. */
export function modelFrom(type: ModelType, values: Values): ModelParameters {
  const { drift: _drift, ...rest } = values;
  if (type !== 'regime-switching') return { type, ...rest } as ModelParameters;
  return {
    type,
    sigma: [values.sigma1, values.sigma2],
    leaveRate: [values.leaveRate1, values.leaveRate2],
    start: 1,
  };
}

export const inDomain = (model: ModelParameters): boolean => !modelOf(model).fault?.(model);
