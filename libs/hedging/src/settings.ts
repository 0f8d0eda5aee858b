import { z } from 'zod';
import { modelSchema } from '#market';

const name = z
  .string()
  .min(1)
  .max(100)
  .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), 'must not hold control characters');

const rebalancesPerYear = z.int().min(1).max(1000).default(12);
const optionYears = z.number().min(0.001).max(30);
const optionType = z.enum(['put', 'call']);
const strike = z.number().min(0.2).max(5).describe("As a share of the index's level when it is bought");
const measure = z.enum(['risk-neutral', 'real-world']).default('risk-neutral');

const option = z.strictObject({
  type: optionType,
  strike,
  years: optionYears.optional().describe('Its term; until the next rebalancing unless given'),
});

const modelled = {
  name,
  model: modelSchema.optional().describe("The hedger's model; the index's unless given"),
};
const dynamic = { ...modelled, rebalancesPerYear };

const strategy = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('none'), name }),
  z.strictObject({
    type: z.literal('delta'),
    ...dynamic,
    anniversaryDelta: z
      .enum(['after-ratchet', 'before-ratchet'])
      .default('after-ratchet')
      .describe('Which delta to hold from the date of a ratchet'),
  }),
  z.strictObject({
    type: z.literal('delta-band'),
    ...dynamic,
    band: z
      .number()
      .min(0)
      .max(1)
      .default(0.01)
      .describe("The hedging error that is let stand, as a share of the guarantees' value on an index of 0"),
  }),
  z.strictObject({
    type: z.literal('delta-gamma'),
    ...dynamic,
    option: z
      .strictObject({
        type: optionType.default('put'),
        strike: strike.default(1),
        years: optionYears.optional().describe('Half a year, or until the next rebalancing, unless given'),
      })
      .prefault({}),
  }),
  z.strictObject({ type: z.literal('variance-optimal'), ...dynamic, measure }),
  z.strictObject({
    type: z.literal('local-risk-minimisation'),
    ...dynamic,
    instruments: z
      .union([
        z.enum(['underlying', 'two-options', 'six-options']),
        z
          .array(z.discriminatedUnion('type', [z.strictObject({ type: z.literal('underlying') }), option]))
          .min(1)
          .max(12),
      ])
      .default('underlying'),
    impliedVolatility: z
      .enum(['model', 'reset'])
      .default('model')
      .describe('Whether to foresee the moves of implied volatility, or take each level as lasting'),
  }),
  z.strictObject({
    type: z.literal('static'),
    ...modelled,
    measure,
    putStrikes: z.array(strike).max(12).default([]).describe('Puts to hold to each date of claim'),
  }),
  z.strictObject({
    type: z.literal('semi-static'),
    ...modelled,
    optionMonths: z.int().min(1).max(360).default(12).describe('The longest term that can be bought'),
    strikes: z.int().min(1).max(21).default(5).describe('Gauss-Hermite strikes for each later claim'),
  }),
]);

const correlation = z.number().min(-1).max(1);

/** d log σ = reversion·(log level − log σ)·dt + volatility·dZ. */
const meanReverting = {
  reversion: z.number().min(0).max(50),
  level: z.number().min(0.01).max(2),
  volatility: z.number().min(0).max(2).describe('Of the logarithm'),
  correlation: correlation.default(0).describe("With the index's Brownian motion"),
};

const world = z.strictObject({
  model: modelSchema.optional().describe("What moves the index; the index's own model unless given"),
  volatility: z.strictObject(meanReverting).optional().describe("Starts at the model's sigma"),
  impliedVolatility: z
    .strictObject({
      ...meanReverting,
      start: z.number().min(0.01).max(2).optional().describe("That of the index's model unless given"),
      volatilityCorrelation: correlation.default(0).describe('With the instantaneous volatility'),
    })
    .optional()
    .describe('Of one-year options at the money'),
  crash: z
    .strictObject({
      size: z.number().gt(-1).lt(0).describe('−0.3 for a fall of 30%'),
      month: z.int().min(1).default(1).describe("It comes just before this month's end"),
    })
    .optional(),
  mortality: z.number().min(-1).max(100).optional().describe('0.2 for yearly rates 20% above those assumed'),
});

const cost = z.number().min(0).lt(1).describe('A share of the money traded');

export const hedgingSettings = z.strictObject({
  strategies: z
    .array(strategy)
    .min(1)
    .max(20)
    .superRefine((strategies, context) =>
      strategies.forEach(({ name }, i) => {
        if (strategies.findIndex((other) => other.name === name) < i)
          context.addIssue({ code: 'custom', path: [i, 'name'], message: `"${name}" appears twice` });
      }),
    ),
  loss: z.enum(['discounted', 'at-maturity']).default('discounted'),
  transactionCost: z
    .union([cost, z.strictObject({ underlying: cost.default(0), options: cost.default(0) })])
    .default(0),
  deaths: z.enum(['expected', 'random']).default('expected'),
  world: world.prefault({}),
  indexLevel: z.number().gt(0).max(1e9).default(100).describe("Today's level, for units and strikes"),
});

export type HedgingSettings = z.infer<typeof hedgingSettings>;
export type StrategySettings = HedgingSettings['strategies'][number];
export type SettingsOf<Type extends StrategySettings['type']> = Extract<StrategySettings, { type: Type }>;
export type WorldSettings = HedgingSettings['world'];
export type MeanReverting = NonNullable<WorldSettings['volatility']>;
export type OptionSettings = z.infer<typeof option>;
