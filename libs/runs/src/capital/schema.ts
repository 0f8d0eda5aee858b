import { z } from 'zod';
import { counterpartySchema, entitySchema, parameterValueSchema, REGIME_NAMES } from '#capital';
import { whereSpec } from '../schemas/assumptions-spec.js';
import { bookFields, requireModels } from '../schemas/book-spec.js';
import { fileName, name } from '../schemas/fields.js';
import { assetFields, namedFile, stressFields } from '../shocks/schema.js';
import { valuationFields } from '../values/schema.js';

/** The regime and the insurer. */
export const filingFields = {
  regime: z.enum(REGIME_NAMES),
  entity: entitySchema.optional(),
  parameterFile: fileName
    .optional()
    .describe("Figures for the regime, which the specification's own then replace"),
  parameters: z
    .record(name, parameterValueSchema)
    .optional()
    .describe("Figures that replace the regime's, or that it lacks"),
};

const runOffSize = z.union([
  z.strictObject({ sample: z.int().min(64).max(1_000_000).describe('Policies on paths, in all') }),
  z.strictObject({ paths: z.int().min(1).max(512).describe('For every policy') }),
]);

export const capitalFields = {
  ...bookFields,
  ...valuationFields,
  ...assetFields,
  ...stressFields,
  ...filingFields,
  counterparties: z.record(name, counterpartySchema).optional().describe('By name'),
  groupBusiness: z
    .array(z.strictObject({ where: whereSpec }))
    .max(100)
    .optional()
    .describe('The policies that take the higher mass lapse'),
  shockedScenarios: z
    .record(name, namedFile)
    .optional()
    .describe("Where the run's come from a file: the same generator's, by the shock's key"),
  riskMargin: runOffSize
    .optional()
    .describe("The size of its projection; in step with the run's unless given"),
};

export const capitalSchema = z
  .strictObject({ kind: z.literal('capital'), ...capitalFields })
  .superRefine(requireModels);

export type FilingSpec = z.infer<z.ZodObject<typeof filingFields>> & { readonly valuationDate: string };
export type CapitalSpec = z.infer<typeof capitalSchema>;
