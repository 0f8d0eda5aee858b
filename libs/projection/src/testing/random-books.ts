import fc from 'fast-check';
import { DEATH_RULES, LIVING_RULES, LIVING_TYPES, SEXES, SYNTHETIC_MARKET } from '#policy';
import { MAKEHAM, policyWith } from './fixtures.js';

const between = (least, most) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => least + ((most - least) * step) / 1e6);
const seldom = (value, otherwise) =>
  fc.oneof({ weight: 1, arbitrary: fc.constant(value) }, { weight: 4, arbitrary: otherwise });
const amount = between(10_000, 200_000);

const holding = fc.record({
  fund: fc.constantFrom(null, 'bonds', ...Object.keys(SYNTHETIC_MARKET.funds)),
  value: between(1000, 40_000),
  fee: fc.oneof(fc.constant(undefined), seldom(0, between(0, 0.02))),
});

/** Any terms with a given living type and rules, including terms that the type has no use for. */
const policyOf = (kind) =>
  fc
    .record({
      sex: fc.constantFrom(...SEXES),
      ageMonths: fc.oneof(fc.integer({ min: 240, max: 1080 }), between(240, 1080)),
      termMonths: fc.integer({ min: 1, max: 400 }),
      durationMonths: fc.integer({ min: 0, max: 200 }),
      count: seldom(1, between(0.1, 50)),
      holdings: fc.array(holding, { minLength: 1, maxLength: 13, size: 'max' }),
      empty: seldom(true, fc.constant(false)),
      baseFee: seldom(0, between(0, 0.03)),
      riderFee: seldom(0, between(0, 0.015)),
      deathBase: seldom(0, amount),
      deathRollup: between(0, 0.08),
      livingBase: seldom(0, amount),
      livingRollup: between(0, 0.08),
      stepYears: fc.constantFrom(1, 1, 2, 3, 5),
      rollupCap: fc.oneof(fc.constant(Infinity), amount),
      accumulationMonths: fc.uniqueArray(fc.integer({ min: 1, max: 300 }), { maxLength: 5 }),
      withdrawalRate: seldom(0, between(0.02, 0.2)),
      withdrawalBalance: seldom(0, amount),
      annuityRate: between(0, 0.06),
      surrenderFloor: fc.oneof(fc.constant(0), amount),
    })
    .map(({ empty, holdings, accumulationMonths, ...terms }) =>
      policyWith({
        ...terms,
        ...kind,
        id: Object.values(kind).join('/'),
        holdings: empty ? holdings.map((held) => ({ ...held, value: 0 })) : holdings,
        accumulationMonths: accumulationMonths
          .filter((month) => month < terms.termMonths)
          .sort((a, b) => a - b),
      }),
    );

/** One policy for each pair of a death rule and a living rule. */
export const randomBook = (livingType) =>
  fc.tuple(
    ...DEATH_RULES.flatMap((deathRule) =>
      LIVING_RULES.map((livingRule) => policyOf({ livingType, deathRule, livingRule })),
    ),
  );

export const randomMixedBook = fc.tuple(...LIVING_TYPES.map(randomBook)).map((books) => books.flat());

const table = (scale) => ({
  name: 'made up',
  firstAge: 20,
  rates: Array.from({ length: 86 }, (_, i) => scale * 1.09 ** i),
});

export const randomAssumptions = fc.record({
  mortality: fc.constantFrom(MAKEHAM, { M: table(5e-4), F: table(3e-4), multiplier: 0.9 }, 'none'),
  lapse: fc.record({
    rate: fc.oneof(between(0, 0.15), fc.constantFrom(0, 0.05, 0.9)),
    dynamic: fc.oneof(
      fc.constant(undefined),
      fc.record({
        slope: seldom(0, between(0, 6)),
        trigger: between(0.5, 1.5),
        min: between(0, 0.8),
        max: fc.constantFrom(1, 2, 10),
      }),
    ),
  }),
  expenses: seldom(undefined, fc.record({ perPolicy: between(0, 200), inflation: between(-0.01, 0.05) })),
});
