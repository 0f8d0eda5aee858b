import { z } from 'zod';
import { capitalFields } from '../capital/schema.js';
import { requireModels } from '../schemas/book-spec.js';
import { name, yearlyRate } from '../schemas/fields.js';

export const quarterSchema = z
  .strictObject({
    kind: z.literal('quarter'),
    ...capitalFields,
    previous: name.optional().describe("Last quarter's run"),
    specimens: z
      .strictObject({
        equity: name.optional().describe('The first equity index unless given'),
        bonds: name.optional().describe('The first bond index unless given'),
        dividendYield: yearlyRate
          .min(0)
          .optional()
          .describe('Turns the total-return index into a price index'),
      })
      .optional()
      .describe("The indices of APN 110's specimen prices"),
  })
  .superRefine(requireModels);

export type QuarterSpec = z.infer<typeof quarterSchema>;
