import { z } from 'zod';
import { FREQUENCIES, METHODS } from '#calibration';
import { MODEL_TYPES } from '#market';
import { curveSpec } from '../schemas/curve-spec.js';
import { fileName, name, yearlyRate, years } from '../schemas/fields.js';
import { fileFields } from '../schemas/file-options.js';

const history = z.strictObject({
  ...fileFields,
  from: z.iso.date().optional().describe('The earliest price to use'),
  to: z.iso.date().optional(),
  dividends: z.boolean().optional().describe("Whether to add the file's dividends to the returns"),
  dividendYield: yearlyRate.optional().describe('A continuous yield to add to the returns'),
});

const quotes = z.strictObject({
  ...fileFields,
  date: z.iso.date().optional().describe('The day of the quotes, where the file does not say'),
  spot: z.number().positive().optional().describe('With rate, it gives a forward where parity cannot'),
  rate: yearlyRate.optional().describe('Implied by parity unless given'),
  dividendYield: yearlyRate.optional(),
  minYears: z.number().min(0).max(200).optional(),
  maxYears: years.optional(),
  minDelta: z.number().min(0.0001).lt(0.5).optional(),
  maxSpread: z.number().gt(0).max(1).optional().describe('From bid to ask, in volatility'),
  maxExpiries: z.int().min(1).max(50).optional(),
  maxStrikes: z.int().min(1).max(200).optional().describe('For each expiry'),
});

const swaptions = z.strictObject({
  ...fileFields,
  paymentsPerYear: z.literal([1, 2, 4, 12]).optional().describe('Of the fixed leg; 1 unless given'),
});

const type = z.enum([...MODEL_TYPES, 'hull-white']);

const fit = z.strictObject({
  type,
  name: name.optional(),
  method: z.enum(METHODS).optional(),
  fixed: z.record(name, z.number()).optional().describe('Parameters to hold, in yearly units'),
});

export const DATA_KINDS = ['history', 'quotes', 'swaptions'] as const;

export const calibrationSchema = z
  .strictObject({
    kind: z.literal('calibration'),
    history: z.union([fileName, history]).optional(),
    frequency: z.enum(FREQUENCIES).optional().describe("Of a history's returns; monthly unless given"),
    quotes: z.union([fileName, quotes]).optional(),
    swaptions: z.union([fileName, swaptions]).optional(),
    curve: curveSpec.optional().describe('That of the swaptions'),
    models: z
      .array(z.union([type, fit]))
      .min(1)
      .max(30)
      .optional()
      .describe('All that suit the data unless given'),
    confidence: z.number().min(0.5).lt(1).default(0.95),
  })
  .superRefine((spec, context) => {
    const refuse = (path: string[], message: string): void =>
      context.addIssue({ code: 'custom', path, message });
    if (DATA_KINDS.filter((key) => spec[key]).length !== 1)
      refuse([], 'must have one of history, quotes and swaptions, and only one');
    if (spec.frequency && !spec.history) refuse(['frequency'], 'is only for a history');
    if (!spec.curve !== !spec.swaptions)
      refuse(['curve'], spec.curve ? 'is only for swaptions' : 'is required with swaptions');
    if (typeof spec.history === 'object' && spec.history.dividends && spec.history.dividendYield)
      refuse(['history', 'dividendYield'], 'cannot be given together with "dividends"');
  });

export type CalibrationSpec = z.infer<typeof calibrationSchema>;
export type FitSpec = z.infer<typeof fit>;
