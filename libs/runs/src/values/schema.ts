import { z } from 'zod';
import { levels, name, years } from '../schemas/fields.js';
import { indexModelSpec, ratesSpec } from '../schemas/market-spec.js';

const tenors = z
  .array(years)
  .min(1)
  .max(30)
  .refine((terms) => terms.every((term, i) => i === 0 || term > terms[i - 1]), 'must rise');

const otherModel = z.strictObject({
  name,
  indices: z
    .record(name, z.strictObject({ model: indexModelSpec }))
    .optional()
    .describe('The others keep their models'),
  rates: z.union([z.literal('deterministic'), ratesSpec]).optional(),
});

/** What a valuation reports besides its totals. */
export const valuationFields = {
  greeks: z
    .union([z.boolean(), z.strictObject({ tenors: tenors.optional(), gamma: z.boolean().optional() })])
    .optional(),
  cashFlows: z.union([z.boolean(), z.strictObject({ percentiles: levels })]).optional(),
  risk: z.strictObject({ levels }).optional().describe('The levels of VaR and CTE'),
  models: z.array(otherModel).max(20).optional().describe('Other models to value the book under'),
};

export type ReportsSpec = z.infer<z.ZodObject<typeof valuationFields>>;
