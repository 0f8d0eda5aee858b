import { z } from 'zod';
import { hedgingSettings } from '#hedging';
import { levels, name } from '../spec/fields.js';
import { bookFields, requireModels } from '../valuation/schema.js';

const { groupBy: _groupBy, ...fields } = bookFields;

export const hedgingSchema = z
  .strictObject({
    kind: z.literal('hedging'),
    ...fields,
    risk: z.strictObject({ levels }).optional().describe('The levels of VaR and CTE'),
    hedging: hedgingSettings.extend({
      index: name.optional().describe("The index that is hedged; the market's first unless given"),
      ledger: z.int().min(1).optional().describe('The number of a path, from 1, to give the ledger of'),
    }),
  })
  .superRefine(requireModels);

export type HedgingSpec = z.infer<typeof hedgingSchema>;
