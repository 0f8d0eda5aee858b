import { z } from 'zod';
import { currencySchema, label, volatilityAdjustmentSchema } from '#capital';
import { capitalFields, filingFields } from '../capital/schema.js';
import { bookFields, requireModels } from '../schemas/book-spec.js';
import { curveSpec, extrapolation } from '../schemas/curve-spec.js';
import { name } from '../schemas/fields.js';

export const MOST_YEARS = 10;

const year = z.string().regex(/^([1-9]|10)$/, `must be a year from 1 to ${MOST_YEARS}`);

/** One figure for every year, a list with one for each, or figures for only the years that are named. */
const yearly = (figure: z.ZodNumber) =>
  z.union([figure, z.array(figure).min(1).max(MOST_YEARS), z.record(year, figure)]).optional();

export type Yearly = z.infer<ReturnType<typeof yearly>>;

/** The upper bound catches a percentage that was written for a decimal. */
const change = yearly(z.number().gt(-1).lt(1));
const factor = yearly(z.number().min(0).max(20));
const volatility = yearly(z.number().gt(0).max(10));
const shift = yearly(z.number().min(-0.2).max(0.2));
const amount = yearly(z.number().min(0).max(1e18));

/** The plan gives these for all its paths, and a path may give its own. */
const decisions = {
  sales: yearly(z.number().min(0).max(1e6)).describe("Multiples of the new business's file; 1 unless given"),
  dividends: amount.describe("Paid at the year's end"),
  capitalRaised: z
    .strictObject({ tier1: amount, restrictedTier1: amount, tier2: amount, tier3: amount })
    .optional()
    .describe("At the year's end"),
  hedging: z
    .enum(['as-listed', 'run-off', 'renewed'])
    .optional()
    .describe('Which derivatives are replaced at expiry: those marked rolled, none or all'),
};

const path = z.strictObject({
  name: label,
  returns: z
    .record(name, change)
    .optional()
    .describe("By index, in its own currency; its expected return, or else cash's, unless given"),
  currencies: z
    .record(currencySchema, change)
    .optional()
    .describe("The year's rise in each foreign currency"),
  otherAssets: change.describe("The return on entity.ownFunds.otherNetAssets; cash's unless given"),
  rates: shift.describe("Added at the year's end to the zero rates that the forward curve implies"),
  curves: z
    .record(year, curveSpec)
    .optional()
    .describe("The basic curve at a year's end, from which later years go on"),
  volatilityAdjustment: yearly(z.number().min(-0.02).max(0.05)),
  symmetricAdjustment: yearly(z.number().min(-0.5).max(0.5)),
  volatility: volatility.describe("At the year's end, as a multiple of today's, for every index"),
  volatilities: z.record(name, volatility).optional().describe('The same by index, in its place'),
  rateVolatility: volatility,
  mortality: factor.describe("The year's deaths, as a multiple of those assumed"),
  lapses: factor,
  expenses: factor,
  massLapse: yearly(z.number().min(0).lt(1)).describe("The share that surrenders at the year's end"),
  ...decisions,
});

const plan = z.strictObject({
  years: z.int().min(1).max(MOST_YEARS),
  coverLevel: z.number().gt(0).max(20).default(1).describe('The cover of the SCR to watch: 1.5 is 150%'),
  paths: z.array(path).min(1).max(20),
  newBusiness: z
    .strictObject({
      portfolio: bookFields.portfolio.describe("A year's sales, as if they were made on the valuation date"),
      acquisitionExpense: z
        .number()
        .min(0)
        .max(1e12)
        .optional()
        .describe("For each policy, beyond its product's own"),
    })
    .optional(),
  debtCoupon: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('Paid yearly on own funds other than unrestricted Tier 1'),
  regimeChange: z
    .strictObject({
      regime: filingFields.regime,
      from: z.iso.date().optional().describe('The date from which the regime applies unless given'),
      parameterFile: filingFields.parameterFile,
      parameters: filingFields.parameters,
      extrapolation: extrapolation.optional(),
      volatilityAdjustment: volatilityAdjustmentSchema.optional(),
    })
    .optional(),
  cohorts: z
    .int()
    .min(2)
    .max(256)
    .default(12)
    .describe("The most rows into which a policy's elections split it"),
  ...decisions,
});

// The keys left out ask for reports on today's book alone, or for a vendor's scenarios, of which later years have none.
const carried = z.strictObject(capitalFields).omit({
  groupBy: true,
  greeks: true,
  cashFlows: true,
  risk: true,
  models: true,
  stresses: true,
  grid: true,
  reverse: true,
  shockedScenarios: true,
});

export const projectionSchema = z
  .strictObject({ kind: z.literal('projection'), ...carried.shape, plan })
  .superRefine(requireModels);

export type ProjectionSpec = z.infer<typeof projectionSchema>;
export type PathSpec = z.infer<typeof path>;
