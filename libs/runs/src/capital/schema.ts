import { z } from 'zod';
import { entitySchema, parameterValueSchema, REGIME_NAMES } from '#capital';
import { bookFields, requireModels } from '../schemas/book-spec.js';
import { name } from '../schemas/fields.js';
import { assetFields, stressFields } from '../shocks/schema.js';
import { valuationFields } from '../values/schema.js';

export const capitalFields = {
  ...bookFields,
  ...valuationFields,
  ...assetFields,
  ...stressFields,
  regime: z.enum(REGIME_NAMES),
  entity: entitySchema.optional(),
  parameters: z
    .record(name, parameterValueSchema)
    .optional()
    .describe("Figures that replace the regime's, or that it lacks"),
};

export const capitalSchema = z
  .strictObject({ kind: z.literal('capital'), ...capitalFields })
  .superRefine(requireModels);

export type CapitalSpec = z.infer<typeof capitalSchema>;
