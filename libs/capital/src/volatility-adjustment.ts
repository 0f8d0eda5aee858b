import { z } from 'zod';

const spread = z.number().min(-0.05).max(0.1);
const fall = z.number().min(-1e18).max(1e18);

const fromSpreads = z
  .strictObject({
    riskCorrectedSpread: spread.describe("That of the currency's reference portfolio"),
    sensitivityRatio: z
      .union([z.number().min(0).max(1), z.strictObject({ assets: fall, bestEstimate: fall })])
      .optional()
      .describe('From 2027: the credit spread sensitivity ratio, or the two falls that give it'),
    factor: z
      .number()
      .gt(0)
      .max(1.05)
      .optional()
      .describe('From 2027: an approved factor of the undertaking'),
    country: z
      .strictObject({ riskCorrectedSpread: spread, debtShare: z.number().min(0).max(1) })
      .optional()
      .describe('From 2027: for the macro adjustment'),
  })
  .refine((given) => given.sensitivityRatio !== undefined || !(given.factor ?? given.country), {
    path: ['sensitivityRatio'],
    message: 'is required with a factor or a country',
  });

export const volatilityAdjustmentSchema = z.union([z.number().min(-0.02).max(0.05), fromSpreads]);

export type VolatilityAdjustment = z.infer<typeof volatilityAdjustmentSchema>;

const withinOne = (value: number): number => Math.min(1, Math.max(0, value));

/** A figure is taken as it is. One from spreads is rounded to a basis point. */
export function adjustmentRate(given: VolatilityAdjustment): number {
  if (typeof given === 'number') return given;
  const { riskCorrectedSpread: ofCurrency, sensitivityRatio: ratio, factor = 1, country } = given;
  const rounded = (rate: number): number => Math.round(rate * 1e4) / 1e4;
  if (ratio === undefined) return rounded(0.65 * ofCurrency);
  const sensitivity =
    typeof ratio === 'number'
      ? ratio
      : ratio.bestEstimate > 0
        ? withinOne(ratio.assets / ratio.bestEstimate)
        : 1;
  const macro = country
    ? Math.max(country.riskCorrectedSpread - 1.3 * ofCurrency, 0) *
      withinOne((country.riskCorrectedSpread * country.debtShare - 0.006) / 0.003)
    : 0;
  return rounded(0.85 * sensitivity * (factor * ofCurrency + macro));
}
