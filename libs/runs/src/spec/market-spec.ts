import { z } from 'zod';
import { COMPOUNDINGS, modelSchema } from '#market';
import { fileName, name, yearlyRate } from './fields.js';

export const ASSET_CLASSES = ['equity', 'bond', 'cash', 'property'] as const;
export type AssetClass = (typeof ASSET_CLASSES)[number];

const curve = z.union([
  fileName,
  z.strictObject({ flatRate: yearlyRate.describe('Continuously compounded') }),
  z.strictObject({
    file: fileName,
    name: name.optional().describe('Which curve, where the file has several'),
    compounding: z
      .enum(COMPOUNDINGS)
      .optional()
      .describe('What the file says unless given, or else continuous'),
  }),
]);

const index = z.strictObject({
  model: modelSchema.optional().describe('Required unless the scenarios come from a file'),
  class: z.enum(ASSET_CLASSES).default('equity'),
});

const fund = z.strictObject({
  weights: z.record(name, z.number().min(0)).describe('By index; they sum to 1'),
  fee: yearlyRate.min(0).optional().describe('A continuous yearly charge'),
});

export const marketSpec = z
  .strictObject({
    curve,
    indices: z.record(name, index).optional(),
    indexOrder: z
      .array(name)
      .optional()
      .describe('The order of the indices; that of their keys unless given'),
    correlation: z.array(z.array(z.number().min(-1).max(1))).optional(),
    funds: z.union([fileName, z.record(name, fund), z.strictObject({ file: fileName })]).optional(),
  })
  // Neither Postgres nor a canonical hash keeps the order of keys, and the results depend on this one.
  .overwrite((market) =>
    market.indices && !market.indexOrder ? { ...market, indexOrder: Object.keys(market.indices) } : market,
  )
  .superRefine(({ indices, indexOrder = [] }, context) => {
    const names = Object.keys(indices ?? {});
    if (indices && names.length === 0) {
      context.addIssue({ code: 'custom', path: ['indices'], message: 'must hold at least one index' });
    } else if (indexOrder.length !== names.length || !names.every((key) => indexOrder.includes(key))) {
      const message = `must list each key of market.indices once (${names.join(', ') || 'there are none'})`;
      context.addIssue({ code: 'custom', path: ['indexOrder'], message });
    }
  });

export type MarketSpec = z.infer<typeof marketSpec>;

export const scenariosSpec = z
  .union([
    z.strictObject({
      count: z.int().min(1).max(1_000_000).default(1000),
      seed: z.union([name, z.number()]).default(1),
    }),
    z.strictObject({ file: fileName }),
  ])
  .prefault({});

export type ScenariosSpec = z.infer<typeof scenariosSpec>;
