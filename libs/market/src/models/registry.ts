import { z } from 'zod';
import { blackScholes } from './black-scholes.js';
import type { Model } from './model.js';

/** Every market model, by its `type`. */
const MODELS = {
  'black-scholes': blackScholes,
};

type ModelSchema = (typeof MODELS)[keyof typeof MODELS]['schema'];

export const modelSchema = z.discriminatedUnion(
  'type',
  Object.values(MODELS).map(({ schema }) => schema) as [ModelSchema, ...ModelSchema[]],
);

export type ModelParameters = z.infer<typeof modelSchema>;

export const modelOf = ({ type }: ModelParameters): Model<ModelParameters> => MODELS[type];
