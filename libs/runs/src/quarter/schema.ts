import { z } from 'zod';
import { capitalFields } from '../capital/schema.js';
import { requireModels } from '../schemas/book-spec.js';
import { fileName, name, yearlyRate } from '../schemas/fields.js';
import { fileFields } from '../schemas/file-options.js';

const file = z.union([fileName, z.strictObject(fileFields)]).optional();

/** Those that say what has happened since `previous`. */
const periodFields = {
  fundPrices: file.describe(
    "The funds' prices at each month's end; inferred from the two books unless given",
  ),
  movements: file.describe(
    'Deaths, surrenders, maturities, and unplanned premiums, withdrawals and switches',
  ),
  tolerance: z
    .strictObject({
      share: z.number().min(0).max(1).optional().describe('0.005 unless given'),
      amount: z.number().min(0).optional().describe('1 unless given'),
    })
    .optional()
    .describe('How far an account or base may be from that expected before it is flagged'),
  attribution: z.boolean().optional().describe('Explains the step of markets by Greeks'),
  actuals: z
    .strictObject({
      expenses: z
        .number()
        .optional()
        .describe("The period's expenses and commission on the business that was in force"),
      capitalMovements: z
        .array(z.strictObject({ amount: z.number().describe('Negative for a dividend'), reason: name }))
        .max(100)
        .optional(),
    })
    .optional()
    .describe("From the insurer's ledger, for the analysis of own funds"),
};

export const PERIOD_KEYS = Object.keys(periodFields) as (keyof typeof periodFields)[];

export const quarterSchema = z
  .strictObject({
    kind: z.literal('quarter'),
    ...capitalFields,
    previous: name.optional().describe("Last quarter's run"),
    ...periodFields,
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
