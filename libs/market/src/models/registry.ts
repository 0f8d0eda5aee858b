import { z } from 'zod';
import { blackScholes } from './black-scholes.js';
import { cgmy } from './cgmy.js';
import { heston } from './heston.js';
import { kou } from './kou.js';
import { merton } from './merton.js';
import type { Model } from './model.js';
import { regimeSwitching } from './regime-switching.js';
import { singleJump } from './single-jump.js';
import { twoPointJump } from './two-point-jump.js';
import { varianceGamma } from './variance-gamma.js';
import { vgCir } from './vg-cir.js';
import { vgssd } from './vgssd.js';

/** Every market model, by its `type`. */
const MODELS = {
  'black-scholes': blackScholes,
  merton,
  kou,
  'two-point-jump': twoPointJump,
  'single-jump': singleJump,
  'variance-gamma': varianceGamma,
  cgmy,
  vgssd,
  'vg-cir': vgCir,
  'regime-switching': regimeSwitching,
  heston,
};

export type ModelType = keyof typeof MODELS;
export const MODEL_TYPES = Object.keys(MODELS) as ModelType[];

type ModelSchema = (typeof MODELS)[ModelType]['schema'];

export const modelSchema = z.discriminatedUnion(
  'type',
  Object.values(MODELS).map(({ schema }) => schema) as [ModelSchema, ...ModelSchema[]],
);

export type ModelParameters = z.infer<typeof modelSchema>;
export type ParametersOf<Type extends ModelType> = Extract<ModelParameters, { type: Type }>;

export const modelOf = ({ type }: ModelParameters): Model<ModelParameters> =>
  MODELS[type] as Model<ModelParameters>;
