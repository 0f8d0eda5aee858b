import { z } from 'zod';
import { RISKS } from '#policy';
import { PRODUCT_LIMITS } from './limits.js';

const about = z.string().optional();
const formula = z.union([z.string(), z.number()], { error: 'expected a formula' });
/** YAML reads an unquoted word such as 1 or true as something else. */
const word = z.union([z.string(), z.number(), z.boolean()], { error: 'expected a word' }).transform(String);

const named = <Value extends z.ZodType>(value: Value, most: number) =>
  z
    .record(z.string(), value)
    .refine((entries) => Object.keys(entries).length <= most, `there may be at most ${most} of these`)
    .nullish()
    .transform((entries) => entries ?? {});

const bounds = { min: z.number().optional(), max: z.number().optional() };
const atRisk = { risk: z.enum(RISKS).optional(), share: z.boolean().optional() };

/** A made-up figure, of which a run that keeps it is warned. */
const example = z.boolean().optional();

const column = z.strictObject({
  about,
  oneOf: z.array(word).min(1).max(PRODUCT_LIMITS.words).optional(),
  list: z.literal('months').optional(),
  default: z.union([z.number(), z.literal(Infinity), z.string(), z.boolean()]).optional(),
  ...bounds,
  ...atRisk,
});

const parameter = z.preprocess(
  (given) => (typeof given === 'object' && given !== null ? given : { value: given }),
  z.strictObject({
    about,
    value: z.number({ error: 'expected a number; write 1.5% as 0.015' }),
    ...bounds,
    ...atRisk,
    example,
  }),
);

/** A table is its values, unless it has either of the keys that say where they are. */
const table = z.preprocess(
  (given) =>
    typeof given === 'object' && given !== null && ('values' in given || 'file' in given)
      ? given
      : { values: given },
  z.strictObject({
    about,
    values: z.record(z.string(), z.unknown()).optional(),
    file: z.string().min(1).optional(),
    interpolate: z.boolean().default(false),
    by: z.array(z.string()).min(1).max(PRODUCT_LIMITS.tableKeys).optional(),
    ...bounds,
    ...atRisk,
    example,
  }),
);

const election = z.strictObject({
  about,
  rate: z.union([formula, z.record(z.string(), z.number().min(0).max(1))], {
    error: 'expected a formula, or shares from 0 to 1 by policy year',
  }),
  already: formula.optional(),
  risk: z.literal('lapse').optional(),
  discontinuance: z.boolean().optional(),
});

const yearlyRate = z.number().min(0).max(1).default(0);
const yearlyReturn = z.number().gt(-1);

const test = z.strictObject({
  about: z.string(),
  policy: z.record(z.string(), z.union([z.number(), z.string(), z.boolean(), z.array(z.number())])),
  parameters: z.record(z.string(), z.number()).default({}),
  /** It starts in January of this year. */
  calendar_year: z.int().min(1900).max(2200).default(2030),
  interest: yearlyReturn.default(0),
  /** By projection year; the last holds from then on. The funds earn `interest` unless it is given. */
  returns: z.union([yearlyReturn, z.array(yearlyReturn).min(1)]).optional(),
  mortality: yearlyRate,
  lapse: yearlyRate,
  expense: z.number().min(0).default(0),
  expect: z
    .record(z.string(), z.number())
    .refine((figures) => Object.keys(figures).length > 0, 'name a figure'),
  within: z.number().min(0).default(0.005),
});

export const productSchema = z.strictObject({
  product: z
    .string()
    .regex(/^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,63}$/u, 'use up to 64 letters, digits and hyphens'),
  about,
  columns: named(
    z.preprocess((given) => given ?? {}, column),
    PRODUCT_LIMITS.columns,
  ),
  parameters: named(parameter, PRODUCT_LIMITS.parameters),
  tables: named(table, PRODUCT_LIMITS.tables),
  state: named(formula, PRODUCT_LIMITS.state),
  checks: named(formula, PRODUCT_LIMITS.tests),
  flows: named(z.enum(['rider-fee', 'commission', 'not-an-expense']), PRODUCT_LIMITS.flows),
  surrenderValue: formula.optional(),
  surrenderExpense: formula.optional(),
  surrenderable: formula.optional(),
  elections: named(election, PRODUCT_LIMITS.elections),
  continuous: z.boolean().default(false),
  month: z.string(),
  tests: z.array(test).max(PRODUCT_LIMITS.tests).default([]),
});

export type ProductDefinition = z.output<typeof productSchema>;
export type ProductTest = z.output<typeof test>;
export type Parameter = z.output<typeof parameter>;
