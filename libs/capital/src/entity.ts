import { z } from 'zod';
import { currencySchema, label } from './hedges.js';

const amount = z.number().min(0).max(1e18);
const adjustment = z.number().min(-0.5).max(0.5);
const amounts = <Key extends string>(...keys: Key[]) =>
  Object.fromEntries(keys.map((key) => [key, amount.optional()])) as Record<
    Key,
    z.ZodOptional<typeof amount>
  >;

const signed = z.number().min(-1e18).max(1e18);
const share = z.number().min(0).max(1);
const provisions = amounts('guaranteed', 'discretionary', 'other', 'capitalAtRisk');

const elsewhere = z.strictObject({
  name: label,
  losses: z.record(z.string().max(100), signed).describe('Of own funds, by shock; negative for a gain'),
});

const tax = z.strictObject({
  rate: share.lt(1),
  provisions: signed.optional().describe("This business's provisions for tax; its accounts unless given"),
  otherLiability: signed
    .optional()
    .describe('The net deferred tax liability on all else; negative for an asset'),
  carryBack: amount.optional().describe('Tax already paid that a loss would bring back'),
  futureProfits: amount.optional().describe('Taxable profits after a loss, for which there is evidence'),
});

export const entitySchema = z.strictObject({
  name: label.optional().describe('Approvals are filed under it'),
  currency: currencySchema.optional().describe("The reporting currency; the regime's unless given"),
  reportsIn: currencySchema.optional().describe('That of the whole insurer, where this book has another'),
  symmetricAdjustment: z
    .union([
      adjustment,
      z.strictObject({ global: adjustment, 'south-african': adjustment, other: adjustment }).partial(),
    ])
    .optional()
    .describe("The supervisor's figure for the valuation date; in SAM, by category"),
  expenses: amount.optional().describe("The last twelve months' expenses of the linked business"),
  operatingExpenses: amount.optional().describe("The whole insurer's, for the floor of SAM's MCR"),
  guaranteedBusiness: z
    .enum(['linked', 'other'])
    .optional()
    .describe('Which formula of operational risk the policies with guarantees fall under'),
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
  inRiskMargin: z
    .strictObject({ default: share, disability: share, revision: share })
    .partial()
    .optional()
    .describe("The share of each entered module that is this business's own; all unless given"),
  elsewhere: z
    .array(elsewhere)
    .max(100)
    .optional()
    .describe(
      'Business that is modelled elsewhere. Its provisions, with their risk margin, are in otherNetAssets',
    ),
  adjustments: z
    .array(z.strictObject({ amount: signed, reason: label }))
    .max(100)
    .optional()
    .describe('Manual additions to the provisions'),
  tax: tax.optional(),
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
    .strictObject({
      ...provisions,
      ...amounts('premiums', 'previousPremiums'),
      reinsured: z.strictObject(provisions).optional().describe('The part of each that the MCR leaves out'),
    })
    .optional()
    .describe('Life business that is not linked, for operational risk and the MCR'),
  ownFunds: z
    .strictObject({
      otherNetAssets: signed.describe(
        'All but this book, its unit assets and the listed hedges, before subordinated debt',
      ),
      ...amounts('restrictedTier1', 'tier2', 'tier3', 'foreseeableDividends'),
    })
    .optional(),
});

export type Entity = z.infer<typeof entitySchema>;
