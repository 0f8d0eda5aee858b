import { z } from 'zod';
import { bookFields, requireModels } from '../schemas/book-spec.js';
import { assetFields, stressFields } from '../shocks/schema.js';
import { valuationFields } from '../values/schema.js';

export const stressSchema = z
  .strictObject({
    kind: z.literal('stress'),
    ...bookFields,
    ...valuationFields,
    ...assetFields,
    ...stressFields,
  })
  .superRefine(requireModels)
  .refine(({ stresses, grid, reverse }) => stresses?.length || grid || reverse?.length, {
    path: ['stresses'],
    message: 'is required, unless there is a grid or a reverse test',
  });

export type StressSpec = z.infer<typeof stressSchema>;
