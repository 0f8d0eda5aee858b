import { z } from 'zod';
import { entitySchema, parameterValueSchema, REGIME_NAMES } from '#capital';
import { name } from '../spec/fields.js';
import { assetFields, stressFields } from '../stress/schema.js';
import { bookFields, requireModels, valuationFields } from '../valuation/schema.js';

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
