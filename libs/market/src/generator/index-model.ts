import { z } from 'zod';
import { type ModelParameters, modelSchema } from '../models/registry.js';

const cash = z.strictObject({ type: z.literal('cash') }).describe('Earns the short rate');

const bond = z
  .strictObject({
    type: z.literal('bond'),
    years: z
      .number()
      .min(1 / 12)
      .max(100)
      .describe('The term of the bond when it is bought'),
  })
  .describe('A zero-coupon bond that is sold each month for a new one of the same term');

/** A market model, or an index that is derived from the rates. */
export const indexModelSchema = z.discriminatedUnion('type', [...modelSchema.options, cash, bond]);

export type IndexModel = z.infer<typeof indexModelSchema>;

export const isMarketModel = (model: IndexModel): model is ModelParameters =>
  model.type !== 'cash' && model.type !== 'bond';
