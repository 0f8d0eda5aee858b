import { z } from 'zod';
import { assumptionsSpec } from '../spec/assumptions-spec.js';
import { fileName, name } from '../spec/fields.js';
import { marketSpec, scenariosSpec } from '../spec/market-spec.js';

const portfolio = z.union([
  fileName,
  z.strictObject({
    file: fileName,
    dateOrder: z
      .enum(['day-first', 'month-first'])
      .optional()
      .describe('How to read a date such as 01/02/2020'),
  }),
]);

const shardSize = z.int().min(1).optional();

export const valuationSchema = z
  .strictObject({
    kind: z.literal('valuation'),
    valuationDate: z.iso.date(),
    portfolio,
    market: marketSpec,
    assumptions: assumptionsSpec,
    scenarios: scenariosSpec,
    groupBy: z.array(name).max(8).optional().describe('Columns of the portfolio to give totals by'),
    shards: z
      .strictObject({ policies: shardSize, scenarios: shardSize })
      .optional()
      .describe('The size of a shard. It changes no figure'),
  })
  .superRefine(({ market, scenarios }, context) => {
    if ('file' in scenarios) return;
    const message = 'is required unless the scenarios come from a file';
    if (!market.indices) context.addIssue({ code: 'custom', path: ['market', 'indices'], message });
    for (const [index, { model }] of Object.entries(market.indices ?? {})) {
      if (!model) context.addIssue({ code: 'custom', path: ['market', 'indices', index, 'model'], message });
    }
  });

export type ValuationSpec = z.infer<typeof valuationSchema>;
