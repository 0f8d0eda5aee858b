import { z } from 'zod';
import { bookAssumptionsSpec } from '../spec/book-assumptions-spec.js';
import { fileName, levels, name, years } from '../spec/fields.js';
import { fileFields } from '../spec/file-options.js';
import { indexModelSpec, marketSpec, ratesSpec } from '../spec/market-spec.js';
import { scenariosSpec } from '../spec/scenarios-spec.js';

const portfolio = z.union([fileName, z.strictObject(fileFields)]);

const shardSize = z.int().min(1).optional();

/** The keys of every kind of run that projects a book. Refine its schema with `requireModels`. */
export const bookFields = {
  valuationDate: z.iso.date(),
  portfolio,
  market: marketSpec,
  assumptions: bookAssumptionsSpec,
  scenarios: scenariosSpec,
  groupBy: z.array(name).max(8).optional().describe('Columns of the portfolio to give totals by'),
  shards: z
    .strictObject({ policies: shardSize, scenarios: shardSize })
    .optional()
    .describe('The size of a shard. It changes no figure'),
};

export type BookSpec = z.infer<z.ZodObject<typeof bookFields>>;

export function requireModels({ market, scenarios }: BookSpec, context: z.RefinementCtx): void {
  if ('file' in scenarios) return;
  const message = 'is required unless the scenarios come from a file';
  if (!market.indices) context.addIssue({ code: 'custom', path: ['market', 'indices'], message });
  for (const [index, { model }] of Object.entries(market.indices ?? {})) {
    if (!model) context.addIssue({ code: 'custom', path: ['market', 'indices', index, 'model'], message });
  }
}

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

export const valuationSchema = z
  .strictObject({ kind: z.literal('valuation'), ...bookFields, ...valuationFields })
  .superRefine(requireModels);

export type ValuationSpec = z.infer<typeof valuationSchema>;
