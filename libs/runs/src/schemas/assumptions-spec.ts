import { z } from 'zod';
import { fileName, yearlyRate } from './fields.js';

const makeham = z
  .strictObject({ a: z.number().min(0), b: z.number().min(0), c: z.number().gt(0) })
  .describe('The force of mortality at age x is a + b·c^x');

const multiplier = z.number().min(0).optional().describe("Scales a table's yearly rates, or a law's force");
export const law = z.strictObject({ makeham });

/** `more` are the keys of every object form, and `file` those of the form that names one file. */
export const mortalityWith = <
  More extends z.ZodRawShape,
  OneSex extends z.ZodType,
  File extends z.ZodRawShape,
>(
  more: More,
  oneSex: OneSex,
  file: File,
) =>
  z.union([
    fileName.describe('"none", or a table for both sexes'),
    z
      .strictObject({ M: oneSex, F: oneSex, multiplier, ...more })
      .refine((given) => 'M' in given || 'F' in given, 'needs "M", "F", "file" or "makeham"'),
    z.strictObject({ makeham, multiplier, ...more }),
    z.strictObject({ ...file, multiplier, ...more }),
  ]);

export const dynamicLapse = z
  .strictObject({
    slope: z.number(),
    trigger: z.number().min(0),
    min: z.number().min(0),
    max: z.number().min(0),
  })
  .refine(({ min, max }) => min <= max, { path: ['min'], message: 'must not be above max' })
  .describe('The lapse rate is multiplied by min(max, max(min, 1 − slope·(G / A − trigger)))');

export const assumptionsSpec = z.strictObject({
  mortality: mortalityWith({}, z.union([fileName, law]).optional(), { file: fileName }),
  lapse: z.strictObject({ rate: z.number().min(0).max(1), dynamic: dynamicLapse.optional() }).optional(),
  expenses: z.strictObject({ perPolicy: z.number().min(0), inflation: yearlyRate.default(0) }).optional(),
});

export type AssumptionsSpec = z.infer<typeof assumptionsSpec>;
