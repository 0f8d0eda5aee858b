import { z } from 'zod';
import { bookFields, requireModels } from '../schemas/book-spec.js';
import { valuationFields } from '../values/schema.js';

export const valuationSchema = z
  .strictObject({ kind: z.literal('valuation'), ...bookFields, ...valuationFields })
  .superRefine(requireModels);

export type ValuationSpec = z.infer<typeof valuationSchema>;
