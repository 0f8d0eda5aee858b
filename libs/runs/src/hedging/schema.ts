import { z } from 'zod';
import { hedgingSettings } from '#hedging';
import { bookFields, requireModels } from '../schemas/book-spec.js';
import { levels, name, yearlyRate } from '../schemas/fields.js';
import { fileFields } from '../schemas/file-options.js';

const { groupBy: _groupBy, ...fields } = bookFields;

const backtest = z
  .strictObject({
    ...fileFields,
    from: z.iso.date().optional().describe('The earliest price to use'),
    to: z.iso.date().optional(),
    dividends: z.boolean().optional().describe("Whether to add the file's dividends to the returns"),
    dividendYield: yearlyRate.optional().describe('A continuous yield to add to the returns'),
    everyMonths: z.int().min(1).default(12).describe('The time between two starts of the book'),
    ledger: z.boolean().optional().describe('Whether to give the ledgers from the first start'),
  })
  .refine(({ dividends, dividendYield }) => !(dividends && dividendYield), {
    path: ['dividendYield'],
    message: 'cannot be given together with "dividends"',
  });

export const hedgingSchema = z
  .strictObject({
    kind: z.literal('hedging'),
    ...fields,
    risk: z.strictObject({ levels }).optional().describe('The levels of VaR and CTE'),
    hedging: hedgingSettings.extend({
      index: name.optional().describe("The index that is hedged; the market's first unless given"),
      ledger: z.int().min(1).optional().describe('The number of a path, from 1, to give the ledger of'),
      backtest: backtest.optional().describe('An index history to run the strategies on'),
    }),
  })
  .superRefine(requireModels);

export type HedgingSpec = z.infer<typeof hedgingSchema>;
