import { z } from 'zod';
import { currencySchema, label } from './hedges.js';

const amount = z.number().min(0).max(1e18);
const adjustment = z.number().min(-0.5).max(0.5);
const amounts = <Key extends string>(...keys: Key[]) =>
  Object.fromEntries(keys.map((key) => [key, amount.optional()])) as Record<
    Key,
    z.ZodOptional<typeof amount>
  >;

export const entitySchema = z.strictObject({
  name: label.optional().describe('Approvals are filed under it'),
  currency: currencySchema.optional().describe("The reporting currency; the regime's unless given"),
  symmetricAdjustment: z
    .union([
      adjustment,
      z.strictObject({ global: adjustment, 'south-african': adjustment, other: adjustment }).partial(),
    ])
    .optional()
    .describe("The supervisor's figure for the valuation date; in SAM, by category"),
  expenses: amount.optional().describe("The last twelve months' expenses of the linked business"),
  productColumn: label.optional().describe('The column that gives SAM its product types'),
  modules: z
    .strictObject(
      amounts(
        'default',
        'health',
        'nonLife',
        'intangibles',
        'concentration',
        'disability',
        'revision',
        'realInterest',
        'illiquidityPremium',
      ),
    )
    .optional(),
  lossAbsorption: z
    .strictObject(amounts('technicalProvisions', 'deferredTaxes'))
    .optional()
    .describe('Taken off the SCR'),
  addOn: amount.optional(),
  unavoidableMarketShare: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('The share of market risk, other than interest, that counts in the risk margin'),
  otherBusiness: z
    .strictObject(
      amounts('guaranteed', 'discretionary', 'other', 'capitalAtRisk', 'premiums', 'previousPremiums'),
    )
    .optional()
    .describe('Life business that is not linked, for operational risk and the MCR'),
  ownFunds: z
    .strictObject({
      otherNetAssets: z
        .number()
        .min(-1e18)
        .max(1e18)
        .describe('All but this book, its unit assets and the listed hedges, before subordinated debt'),
      ...amounts('restrictedTier1', 'tier2', 'tier3'),
    })
    .optional(),
});

export type Entity = z.infer<typeof entitySchema>;
