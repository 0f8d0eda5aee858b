import { z } from 'zod';
import { LIMITING_AGE } from '#policy';
import { fileName, name, yearlyRate } from './fields.js';
import { fileFields } from './file-options.js';

const makeham = z
  .strictObject({ a: z.number().min(0), b: z.number().min(0), c: z.number().gt(0) })
  .describe('The force of mortality at age x is a + b·c^x');

const multiplier = z.number().min(0).optional().describe("Scales a table's yearly rates, or a law's force");
const law = z.strictObject({ makeham });

const dynamicLapse = z
  .strictObject({
    slope: z.number(),
    trigger: z.number().min(0),
    min: z.number().min(0),
    max: z.number().min(0),
  })
  .refine(({ min, max }) => min <= max, { path: ['min'], message: 'must not be above max' })
  .describe('The lapse rate is multiplied by min(max, max(min, 1 − slope·(G / A − trigger)))');

const baseYear = z.int().min(1900).max(2200).describe('The calendar year that the unimproved rates are for');

const namedFile = z.union([fileName, z.strictObject(fileFields)]);

const improvement = z.union([
  z.strictObject({ baseYear, rate: z.number().min(-0.25).max(0.25) }),
  z.strictObject({ baseYear, ...fileFields }),
  z.strictObject({ baseYear, M: namedFile, F: namedFile }),
]);

const closing = z
  .strictObject({
    rule: z.enum(['last-rate', 'linear']),
    age: z.int().min(1).max(LIMITING_AGE).default(120).describe('The age at which the rate is 1'),
  })
  .describe('How a table that ends below 1 goes on. Without it, the rate is 1 at the next age');

const table = {
  firstAge: z.int().min(0).max(130),
  rates: z.array(z.number().min(0).max(1)).min(1).max(150).describe('Yearly death rates, by whole age'),
};

const oneSex = z.union([...namedFile.options, law]).optional();
const adjustments = { multiplier, improvement: improvement.optional(), closing: closing.optional() };

const mortality = z.union([
  fileName.describe('"none", or a table for both sexes'),
  z
    .strictObject({ M: oneSex, F: oneSex, ...adjustments })
    .refine((given) => 'M' in given || 'F' in given, 'needs "M", "F", "file" or "makeham"'),
  z.strictObject({ makeham, ...adjustments }),
  z.strictObject({ ...fileFields, ...adjustments }),
  z.strictObject({ ...table, ...adjustments }),
]);

const lapseRate = z.number().min(0).max(1);
const dynamic = dynamicLapse.optional();
const lapse = z.union([
  z.strictObject({
    rate: z.union([lapseRate, z.array(lapseRate).min(1).max(130).describe('By policy year')]),
    dynamic,
  }),
  z.strictObject({
    ...fileFields,
    name: name.optional().describe('Which column, where the file has several'),
    dynamic,
  }),
]);

const inflation = z.union([
  yearlyRate,
  z.array(yearlyRate).min(1).max(130).describe('By year of the projection'),
]);

const expenses = z.strictObject({
  perPolicy: z.number().min(0),
  inflation: inflation.default(0),
  monthsSoFar: z
    .int()
    .min(0)
    .max(1200)
    .optional()
    .describe('For a projected book: the amount and the inflation are as they were this many months ago'),
});

const overheads = z
  .strictObject({
    amount: z.number().gt(0).describe('For the whole book, in a year'),
    inflation: inflation.optional().describe('That of the expenses unless given'),
    years: z.int().min(1).max(120).optional().describe('Until the longest term ends, unless given'),
  })
  .describe('Expenses that stay when policies leave');

/** Those of one policy. */
export const assumptionsSpec = z.strictObject({
  mortality,
  lapse: lapse.optional(),
  expenses: expenses.optional(),
  annuitantMortality: mortality
    .optional()
    .describe("That of annuities, where it is not the policyholders' own"),
});

const label = z.union([z.string(), z.number(), z.boolean()]);

export const whereSpec = z
  .record(name, z.union([label, z.array(label).min(1)]))
  .describe('Columns of the portfolio, and their values');

const override = z.strictObject({
  where: whereSpec,
  ...assumptionsSpec.partial().shape,
});

export const bookAssumptionsSpec = assumptionsSpec.extend({
  overheads: overheads.optional(),
  overrides: z
    .array(override)
    .max(500)
    .optional()
    .describe('Where several apply to a policy, the later one counts'),
});

export type AssumptionsSpec = z.infer<typeof assumptionsSpec>;
export type BookAssumptionsSpec = z.infer<typeof bookAssumptionsSpec>;
export type MortalitySpec = BookAssumptionsSpec['mortality'];
export type LapseSpec = z.infer<typeof lapse>;
