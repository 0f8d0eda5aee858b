import { z } from 'zod';
import { bookAssumptionsSpec } from './assumptions-spec.js';
import { fileName, name } from './fields.js';
import { fileFields } from './file-options.js';
import { marketSpec } from './market-spec.js';
import { productsSpec } from './products-spec.js';
import { scenariosSpec } from './scenarios-spec.js';
import { basisSpec } from './shared-basis.js';

const portfolio = z.union([fileName, z.strictObject(fileFields)]);

const shardSize = z.int().min(1).optional();

/** The keys of every kind of run that projects a book. Refine its schema with `requireModels`. */
export const bookFields = {
  valuationDate: z.iso.date(),
  portfolio,
  basis: basisSpec.optional(),
  products: productsSpec.optional(),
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
