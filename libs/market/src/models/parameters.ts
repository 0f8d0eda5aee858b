import { z } from 'zod';
import type { DomainFault } from './model.js';

export const ROOT_12 = Math.sqrt(12);

export const volatility = z.number().min(0).max(3);
export const probability = z.number().min(0).max(1);
export const pairOf = <Item extends z.ZodType>(item: Item) => z.array(item).length(2);

export const per = z
  .enum(['year', 'month'])
  .optional()
  .describe('The unit of time of the parameters; a year unless given');

const REAL_WORLD = 'Says that the parameters are real-world ones, and how to make them risk-neutral';

const esscherMeasure = <Drift extends z.ZodType>(drift: Drift) =>
  z.strictObject({
    esscher: z.strictObject({
      drift: drift.describe('The real-world drift of the log price, to which the mean of any jumps is added'),
    }),
  });

export const levyMeasure = z
  .union([
    esscherMeasure(z.number()),
    z.strictObject({ riskAversion: z.number().max(1).describe('1 is neutral to risk; less is more averse') }),
  ])
  .optional()
  .describe(REAL_WORLD);

export const regimeMeasure = esscherMeasure(z.union([z.number(), pairOf(z.number())]))
  .optional()
  .describe(REAL_WORLD);

export const noMeasure = (type: string) =>
  z
    .unknown()
    .refine(
      (_measure): _measure is never => false,
      `${type} has no change of measure: give its risk-neutral parameters`,
    )
    .optional()
    .describe('Not available for this model');

/** A model's `fault` as a refinement of its schema. It waits until each parameter is sound by itself. */
export const refusing =
  <Parameters>(fault: (parameters: Parameters) => DomainFault | undefined) =>
  (parameters: Parameters, context: z.RefinementCtx): void => {
    const found = context.issues.length === 0 ? fault(parameters) : undefined;
    if (found) context.addIssue({ code: 'custom', path: found.key.split('.'), message: found.cause });
  };
