import { z } from 'zod';
import { volatilityAdjustmentSchema } from '#capital';
import { spelledAs } from '#errors';
import { indexModelSchema, ratesModelSchema } from '#market';
import { curveSpec } from './curve-spec.js';
import { fileName, name, yearlyRate } from './fields.js';
import { fileFields } from './file-options.js';

export const ASSET_CLASSES = ['equity', 'bond', 'cash', 'property'] as const;
export type AssetClass = (typeof ASSET_CLASSES)[number];

const fitChoice = {
  calibration: name.describe("A calibration run's id or, for the command, its specification's file"),
  fit: name.optional().describe('The name of one of its fits; the first in its ranking unless given'),
};

const calibratedModel = z.strictObject({
  ...fitChoice,
  measure: z
    .union([z.enum(['mean-correction', 'esscher']), z.strictObject({ riskAversion: z.number().max(1) })])
    .optional()
    .describe('How a fit to a history is made risk-neutral; by the mean correction unless given'),
});

const calibratedRates = z.strictObject({ ...fitChoice, correlation: ratesModelSchema.shape.correlation });

export type CalibratedModel = z.infer<typeof calibratedModel>;
export type CalibratedRates = z.infer<typeof calibratedRates>;

export const indexModelSpec = z.union([indexModelSchema, calibratedModel]);
export const ratesSpec = z.union([ratesModelSchema, calibratedRates]);

const index = z.strictObject({
  model: indexModelSpec.optional().describe('Required unless the scenarios come from a file'),
  class: z
    .enum(ASSET_CLASSES)
    .optional()
    .describe('That of a bond or cash model unless given, or else equity'),
  expectedReturn: yearlyRate.optional().describe('μ in E[S_t] = S_0·e^(μt), in the real world'),
});

const fund = z.strictObject({
  weights: z.record(name, z.number().min(0)).describe('By index; they sum to 1'),
  fee: yearlyRate.min(0).optional().describe('A continuous yearly charge'),
});

export const marketSpec = z
  .strictObject({
    curve: curveSpec,
    volatilityAdjustment: volatilityAdjustmentSchema
      .optional()
      .describe('Added to the curve of the liabilities'),
    rates: ratesSpec.optional().describe('Deterministic unless given'),
    indices: z.record(name, index).optional(),
    indexOrder: z
      .array(name)
      .optional()
      .describe('The order of the indices; that of their keys unless given'),
    correlation: z.array(z.array(z.number().min(-1).max(1))).optional(),
    funds: z.union([fileName, z.record(name, fund), z.strictObject(fileFields)]).optional(),
  })
  // Neither Postgres nor a canonical hash keeps the order of keys, and the results depend on this one.
  .overwrite((market) =>
    market.indices && !market.indexOrder ? { ...market, indexOrder: Object.keys(market.indices) } : market,
  )
  .superRefine(({ indices, indexOrder = [] }, context) => {
    const names = Object.keys(indices ?? {});
    if (indices && names.length === 0) {
      context.addIssue({ code: 'custom', path: ['indices'], message: 'must hold at least one index' });
    } else if (
      indexOrder.length !== names.length ||
      !names.every((key) => indexOrder.some((written) => spelledAs(names, written) === key))
    ) {
      const message = `must list each key of market.indices once (${names.join(', ') || 'there are none'})`;
      context.addIssue({ code: 'custom', path: ['indexOrder'], message });
    }
  });

export type MarketSpec = z.infer<typeof marketSpec>;
