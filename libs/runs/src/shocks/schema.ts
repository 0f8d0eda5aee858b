import { z } from 'zod';
import { currencySchema, exposureSchema, hedgeSchema, treatySchema } from '#capital';
import { indexModelSchema } from '#market';
import { curveSpec } from '../schemas/curve-spec.js';
import { fileName, name, yearlyRate } from '../schemas/fields.js';
import { fileFields } from '../schemas/file-options.js';

/** The upper bounds catch a percentage that was written for a decimal. */
const priceChange = z.number().gt(-1).max(10);
const change = z.number().min(-1).max(10);
const share = z.number().min(0).max(1);
const tenor = z.string().regex(/^\d+(\.\d+)?$/, 'must be a term in years');

/** Each as one number. These are what a grid can vary. */
const sizes = {
  equity: priceChange.describe('On every index of the class equity'),
  property: priceChange,
  bonds: priceChange,
  currency: priceChange.describe('In the value of every foreign currency'),
  rates: yearlyRate.describe('Added to the continuously compounded zero curve'),
  volatility: change.describe('On every index with a volatility of its own'),
  rateVolatility: change,
  mortality: change,
  longevity: share.describe('A fall in yearly death rates: 0.2 multiplies them by 0.8'),
  improvement: z.number().min(-0.25).max(0.25).describe('A further yearly fall in death rates'),
  catastrophe: share.describe('Added to the yearly death rate for twelve months'),
  lapse: change,
  massLapse: share.describe('The share that surrenders at once'),
  expenses: change,
  inflation: z.number().min(-0.5).max(0.5).describe('Added to expense inflation'),
};

const scalable = z
  .strictObject({
    ...sizes,
    equity: z.union([sizes.equity, z.record(name, priceChange).describe('By index')]),
    indices: z.record(name, priceChange).describe('By index, of any class'),
    currency: z.union([sizes.currency, z.record(currencySchema, priceChange)]),
    rates: z.union([sizes.rates, z.record(tenor, yearlyRate).describe('Linear between tenors')]),
    volatility: z.union([sizes.volatility, z.record(name, change)]),
    parameters: z
      .record(name, z.record(name, change))
      .describe('By index and parameter of its model, or by product and parameter'),
  })
  .partial();

export const namedFile = z.union([fileName, z.strictObject(fileFields)]);

const shock = scalable.extend({
  scenarios: namedFile
    .optional()
    .describe("Where the run's come from a file: the same generator's, under this stress"),
  curve: curveSpec.optional().describe('Another curve'),
  models: z.record(name, indexModelSchema).optional().describe('Another model, by index'),
});

export type ScalableShock = z.infer<typeof scalable>;
export type ShockSpec = z.infer<typeof shock>;

export const PRESETS = {
  'nteukam-equity': { equity: -0.3 },
  'nteukam-mortality': { mortality: 0.2 },
  nteukam: { equity: -0.3, mortality: 0.2 },
  crash: { equity: -0.4, rates: -0.01, volatility: 0.25 },
  'low-for-long': { rates: -0.015, lapse: -0.3 },
  'inflation-spike': { equity: -0.15, rates: 0.02, inflation: 0.02, lapse: 0.5 },
  pandemic: { equity: -0.25, catastrophe: 0.0015 },
  run: { equity: -0.2, massLapse: 0.3 },
} satisfies Record<string, ScalableShock>;

const preset = z.enum(Object.keys(PRESETS) as (keyof typeof PRESETS)[]);

const stress = z.union([
  preset,
  shock
    .extend({ name: name.optional(), preset: preset.optional().describe('Its shocks, unless given here') })
    .refine((given) => given.name !== undefined || given.preset !== undefined, {
      path: ['name'],
      message: 'is required',
    }),
]);

export const GRID_AXES = Object.keys(sizes) as (keyof typeof sizes)[];

const grid = z.strictObject(
  Object.fromEntries(GRID_AXES.map((axis) => [axis, z.array(sizes[axis]).min(1).max(200).optional()])),
) as z.ZodType<Partial<Record<keyof typeof sizes, number[]>>>;

const reverse = scalable.extend({
  name,
  loss: z.number().gt(0).describe('The loss of own funds to find, between no shock and the one given'),
});

const positions = z.union([z.array(hedgeSchema).max(500), ...namedFile.options]);

/** What is held against the book, and what its indices are made of. */
export const assetFields = {
  exposures: z.record(name, exposureSchema).optional().describe('By index'),
  hedges: positions.optional(),
  assets: positions.optional().describe('Others that move with the market, and do not count as hedges'),
  reinsurance: z.array(treatySchema).max(20).optional(),
};

export const stressFields = {
  stresses: z.array(stress).max(1000).optional(),
  grid: grid.optional().describe('Every combination of these sizes'),
  reverse: z.array(reverse).max(10).optional(),
};

export type AssetSpec = z.infer<z.ZodObject<typeof assetFields>>;
export type StressesSpec = z.infer<z.ZodObject<typeof stressFields>>;
