import { z } from 'zod';
import { modelSchema } from '#market';
import { DEATH_TIMINGS, FEE_CONVENTIONS, FINEST_TOLERANCE } from '#pricing';
import { assumptionsSpec, yearlyRate } from '#runs';
import { ownPolicySchema, policySchema } from './policy-row.js';
import { productSchema } from './request-product.js';

const market = z.strictObject({ rate: yearlyRate, dividendYield: yearlyRate.default(0) });
const amount = z.number().min(1e-12).max(1e18);

export const optionRequest = z.strictObject({
  model: modelSchema,
  market,
  option: z
    .strictObject({
      type: z.enum(['put', 'call']),
      spot: amount,
      strike: amount.optional(),
      strikes: z.array(amount).min(1).max(10_000).optional(),
      years: z.number().min(0).max(120),
    })
    .refine(({ strike, strikes }) => (strike === undefined) !== (strikes === undefined), {
      path: ['strike'],
      message: 'is required, unless "strikes" is given in its place',
    }),
  method: z.enum(['auto', 'fourier', 'formula']).default('auto'),
  tolerance: z.number().min(FINEST_TOLERANCE).max(1e-4).optional(),
});

export const policyRequest = z.strictObject({
  model: modelSchema,
  market,
  policy: policySchema,
  assumptions: assumptionsSpec,
  valuationDate: z.iso.date().optional().describe('Needed if the policy has dates, or mortality improves'),
  solve: z.literal('riderFee').optional(),
  method: z.enum(['auto', 'formula', 'simulation']).default('auto'),
  conventions: z
    .strictObject({
      deathBenefit: z.enum(DEATH_TIMINGS).optional(),
      fees: z.enum(FEE_CONVENTIONS).optional(),
    })
    .optional(),
  scenarios: z
    .strictObject({
      count: z.int().min(2).max(1_000_000).default(10_000),
      seed: z.union([z.string().min(1).max(200), z.int()]).default(1),
    })
    .prefault({})
    .describe('Used only by a simulation'),
});

export const productRequest = policyRequest.extend({
  product: productSchema,
  policy: ownPolicySchema,
  solve: z
    .string()
    .min(1)
    .max(200)
    .optional()
    .describe('The parameter or column that is the fee for the guarantee'),
});

export const passageRequest = z.strictObject({
  firstPassage: z.strictObject({ distance: z.int().min(1).max(1000), moves: z.int().min(1).max(100_000) }),
});

const oneRequest = z.union([optionRequest, policyRequest, passageRequest, productRequest]);
export const priceRequestSchema = z.union([oneRequest, z.array(oneRequest)]);

export type OptionRequest = z.input<typeof optionRequest>;
export type PolicyRequest = z.input<typeof policyRequest> | z.input<typeof productRequest>;
export type PassageRequest = z.input<typeof passageRequest>;
export type PriceRequest = OptionRequest | PolicyRequest | PassageRequest;
