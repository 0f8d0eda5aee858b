import { z } from 'zod';
import { COMPOUNDINGS, RATE_TYPES } from '#market';
import { fileName, name, years, yearlyRate } from './fields.js';
import { fileFields } from './file-options.js';

const ufr = yearlyRate.describe('The ultimate forward rate, annually compounded');
const alpha = z.number().gt(0).max(3);
const terms = z.array(years).min(1).max(2400);

export const extrapolation = z.discriminatedUnion('method', [
  z.strictObject({
    method: z.literal('smith-wilson'),
    ufr,
    lastLiquidPoint: years.optional(),
    convergencePoint: years.optional(),
    alpha: alpha.optional().describe('Searched for unless given'),
  }),
  z.strictObject({
    method: z.literal('forward-convergence').describe('That of Solvency II from 30 January 2027'),
    ufr,
    alpha: alpha.default(0.11),
    firstSmoothingPoint: years.min(1),
    weights: z
      .record(z.string().regex(/^\d+(\.\d+)?$/, 'must be a term in years'), z.number().min(0))
      .describe('Of the last liquid forward rate, by term'),
  }),
]);

const quoting = {
  type: z.enum(RATE_TYPES).optional().describe('What the file says unless given, or else zero'),
  compounding: z
    .enum(COMPOUNDINGS)
    .optional()
    .describe('What the file says unless given, or else continuous'),
  paymentsPerYear: z.literal([1, 2, 4, 12]).optional().describe('Of par and swap rates'),
  creditRiskAdjustment: z.number().min(0).max(0.02).optional().describe('A decimal, taken off every rate'),
  extrapolation: extrapolation.optional(),
};

export const curveSpec = z.union([
  fileName,
  z.strictObject({ flatRate: yearlyRate.describe('Continuously compounded') }),
  z.strictObject({
    ...fileFields,
    name: name.optional().describe('Which curve, where the file has several'),
    date: z.iso
      .date()
      .optional()
      .describe('Which day, in a file of daily curves; the valuation date unless given'),
    ...quoting,
  }),
  z.strictObject({ terms, rates: z.array(yearlyRate), ...quoting }),
  z.strictObject({
    smithWilson: z
      .strictObject({ ufr, alpha, dates: terms, vector: z.array(z.number()) })
      .refine(({ dates, vector }) => dates.length === vector.length, {
        path: ['vector'],
        message: 'must have one value for each date',
      }),
  }),
]);

export type CurveSpec = z.infer<typeof curveSpec>;
