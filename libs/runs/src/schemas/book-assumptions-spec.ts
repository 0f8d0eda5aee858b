import { z } from 'zod';
import { LIMITING_AGE } from '#policy';
import { assumptionsSpec, dynamicLapse, law, mortalityWith } from './assumptions-spec.js';
import { fileName, name } from './fields.js';
import { fileFields } from './file-options.js';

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

const mortality = mortalityWith(
  { improvement: improvement.optional(), closing: closing.optional() },
  z.union([...namedFile.options, law]).optional(),
  fileFields,
);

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

const optional = { lapse: lapse.optional(), expenses: assumptionsSpec.shape.expenses };
const label = z.union([z.string(), z.number()]);

const override = z.strictObject({
  where: z
    .record(name, z.union([label, z.array(label).min(1)]))
    .describe('Columns of the portfolio, and their values'),
  mortality: mortality.optional(),
  ...optional,
});

/** A book's assumptions: those of one policy, and what needs a date, more files or a label. */
export const bookAssumptionsSpec = z.strictObject({
  mortality,
  ...optional,
  overrides: z
    .array(override)
    .max(500)
    .optional()
    .describe('Where several apply to a policy, the later one counts'),
});

export type BookAssumptionsSpec = z.infer<typeof bookAssumptionsSpec>;
export type MortalitySpec = BookAssumptionsSpec['mortality'];
export type LapseSpec = z.infer<typeof lapse>;
