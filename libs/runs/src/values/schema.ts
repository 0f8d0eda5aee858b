import { z } from 'zod';
import { levels, name, years } from '../schemas/fields.js';
import { indexModelSpec, ratesSpec } from '../schemas/market-spec.js';
import { controlsSpec } from './controls.js';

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
    .union([
      z.boolean(),
      z.strictObject({
        tenors: tenors.optional(),
        gamma: z.boolean().optional(),
        balanceSheet: z.boolean().optional().describe('Those of the best estimate, hedges and own funds too'),
        underStresses: z
          .boolean()
          .optional()
          .describe('Those again, after each stress and at each point of the grid'),
      }),
    ])
    .optional(),
  cashFlows: z
    .union([
      z.boolean(),
      z.strictObject({
        percentiles: levels.optional(),
        by: z
          .enum(['month', 'quarter', 'year'])
          .optional()
          .describe('Gives a statement by named flow and group, and the time value of each guarantee'),
      }),
    ])
    .optional(),
  leakage: z
    .strictObject({ rows: z.int().min(1) })
    .optional()
    .describe('How many rows the leakage test takes; 16 unless given'),
  controls: controlsSpec.optional(),
  commentary: z
    .string()
    .min(1)
    .max(20_000)
    .optional()
    .describe("The actuary's words for the report. A blank line starts a paragraph"),
  risk: z.strictObject({ levels }).optional().describe('The levels of VaR and CTE'),
  models: z.array(otherModel).max(20).optional().describe('Other models to value the book under'),
};

export type ReportsSpec = z.infer<z.ZodObject<typeof valuationFields>>;
