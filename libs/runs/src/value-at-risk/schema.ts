import { z } from 'zod';
import { indexModelSchema } from '#market';
import { capitalFields } from '../capital/schema.js';
import { bookFields, requireModels } from '../schemas/book-spec.js';
import { fileName, name } from '../schemas/fields.js';
import { fileFields } from '../schemas/file-options.js';
import { assetFields, stressFields } from '../shocks/schema.js';
import { valuationFields } from '../values/schema.js';

const horizon = z.strictObject({
  months: z.int().min(1).max(12).default(12),
  count: z.int().min(10).max(1_000_000).optional().describe('Of outer scenarios; 100,000 unless given'),
  levels: z.array(z.number().min(0.5).lt(1)).min(1).max(6).default([0.995]).describe('Of VaR and CTE'),
  models: z
    .record(name, indexModelSchema)
    .optional()
    .describe("By index: its real-world model, where that is not the market's"),
  outer: z
    .union([fileName, z.strictObject(fileFields)])
    .optional()
    .describe('Your own outer scenarios, in the place of count, factors and copula'),
});

const distribution = z.union([
  z.strictObject({
    sd: z.number().gt(0).max(1).describe('Of the move by the horizon, or of its logarithm if it is relative'),
  }),
  z.strictObject({
    probability: z.number().gt(0).max(1).describe('That the event happens by the horizon'),
    mean: z.number().gt(0).lt(1).describe('Its size, if it does'),
  }),
]);

const copula = z
  .strictObject({
    type: z.enum(['gaussian', 'student']).default('gaussian'),
    degreesOfFreedom: z.int().min(2).max(100).optional(),
    correlations: z
      .record(name, z.record(name, z.number().min(-1).max(1)))
      .optional()
      .describe("By pair of factors. Two indices have the market's, and any other pair 0, unless given"),
  })
  .refine(({ type, degreesOfFreedom }) => (type === 'student') === (degreesOfFreedom !== undefined), {
    path: ['degreesOfFreedom'],
    message: 'is for a student copula, which requires it',
  });

const proxy = z.strictObject({
  points: z.int().min(64).max(8192).default(1024).describe('That it is fitted to'),
  policies: z.int().min(16).default(512).describe('Sampled at each fitting point'),
  scenarios: z.int().min(4).max(4096).default(32).describe('Inner scenarios at each fitting point'),
  tests: z.int().min(8).max(512).default(16).describe('Likely scenarios that are revalued to test it'),
  tail: z.int().min(8).max(512).default(24).describe('Scenarios revalued at each VaR, and as many beyond it'),
  tolerance: z
    .number()
    .gt(0)
    .max(0.25)
    .default(0.05)
    .describe('The root mean square error that passes, as a share of VaR less the mean loss'),
});

/** What only another kind's report shows, or a scenario file needs. */
type Unreported = keyof typeof valuationFields | keyof typeof stressFields | 'groupBy' | 'shockedScenarios';
const unreported = Object.fromEntries(
  [...Object.keys({ ...valuationFields, ...stressFields }), 'groupBy', 'shockedScenarios'].map((key) => [
    key,
    true,
  ]),
) as Record<Unreported, true>;

export const valueAtRiskSchema = z
  .strictObject({
    kind: z.literal('value-at-risk'),
    ...z.object(capitalFields).omit(unreported).shape,
    regime: capitalFields.regime.optional().describe('Whose standard formula to compare with'),
    horizon: horizon.prefault({}),
    factors: z.record(name, distribution).optional().describe('The risks that move, besides the indices'),
    copula: copula.optional(),
    method: z.enum(['proxy', 'nested']).default('proxy'),
    proxy: proxy.prefault({}),
  })
  .superRefine(requireModels)
  .superRefine((spec, context) => {
    const refuse = (path: string, message: string): void =>
      context.addIssue({ code: 'custom', path: path.split('.'), message });
    const { horizon, factors, copula, regime, scenarios } = spec;
    for (const [path, given] of Object.entries({ 'horizon.count': horizon.count, factors, copula }))
      if (horizon.outer && given) refuse(path, 'cannot be given together with "horizon.outer"');
    for (const key of Object.keys(spec))
      if (!regime && key in capitalFields && !(key in { ...bookFields, ...assetFields }))
        refuse(key, 'is only for a run with a regime');
    if (regime && !(horizon.months === 12 && horizon.levels.includes(0.995)))
      refuse('horizon', 'needs 12 months and the level 0.995, to be compared with a standard formula');
    if ('file' in scenarios)
      refuse(
        'scenarios',
        "cannot come from a file, since they start afresh from each outer scenario's market",
      );
    else if (scenarios.targetStandardError)
      refuse('scenarios.targetStandardError', 'is not for this kind of run; give a count');
  });

export type ValueAtRiskSpec = z.infer<typeof valueAtRiskSchema>;
export type Distribution = z.infer<typeof distribution>;
export type ProxySettings = z.infer<typeof proxy>;
