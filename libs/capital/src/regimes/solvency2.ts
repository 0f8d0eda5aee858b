import { SOLVENCY2_DEFAULT, spreadDescription } from './credit.js';
import { columnOf, SOLVENCY2_2027_RATES, SOLVENCY2_RATES } from './rate-tables.js';
import { confirmedBy, unconfirmedBy, type Parameter, type Regime } from './regime.js';

const article = (number: string) =>
  confirmedBy(`Delegated Regulation (EU) 2015/35, Art. ${number}, as first published`);
const TRANSCRIPTION = 'rds0001/solvency2-python, a transcription of the text from 30 January 2027';
const amended = (number: string) => confirmedBy(`Art. ${number} as amended, in ${TRANSCRIPTION}`);
const seenFor2027 = unconfirmedBy(`Seen only for 2027, in ${TRANSCRIPTION}`);

const transcribed = confirmedBy('The consolidated regulation, as transcribed in jonmaestro10/Actuarial');
const WORKBOOK =
  "EIOPA's workbook of 19 May 2026, as ported in open-source-modelling/EIOPA_constant_forward_methodology";

type Sourced = ReturnType<typeof confirmedBy>;

/** Each band's a and b in percent, from durations of 0, 5, 10, 15 and 20 years. */
// prettier-ignore
const SPREADS = {
  0: [[0, 0.9], [4.5, 0.5], [7, 0.5], [9.5, 0.5], [12, 0.5]],
  1: [[0, 1.1], [5.5, 0.6], [8.5, 0.5], [11, 0.5], [13.5, 0.5]],
  2: [[0, 1.4], [7, 0.7], [10.5, 0.5], [13, 0.5], [15.5, 0.5]],
  3: [[0, 2.5], [12.5, 1.5], [20, 1], [25, 1], [30, 0.5]],
  4: [[0, 4.5], [22.5, 2.5], [35, 1.8], [44, 0.5], [46.6, 0.5]],
  5: [[0, 7.5], [37.5, 4.2], [58.5, 0.5], [61, 0.5], [63.5, 0.5]],
  unrated: [[0, 3], [15, 1.7], [23.5, 1.2], [29.5, 1.2], [35.5, 0.5]],
};

const spreads = (sourceOf: (quality: string) => Sourced): Record<string, Parameter> =>
  Object.fromEntries(
    Object.entries(SPREADS).map(([quality, bands]) => [
      `spread.${quality}`,
      sourceOf(quality)(
        spreadDescription(quality === '5' ? '5 or 6' : quality),
        'bands',
        bands.map((band, i) => [5 * i, ...band.map((percent) => Number((percent / 100).toPrecision(12)))]),
      ),
    ]),
  );

const infrastructure = (from: Sourced): Record<string, Parameter> => ({
  'equity.infrastructure.fall': from('Fall in infrastructure equity', 'share', 0.3),
  'equity.infrastructure.adjustmentShare': from('Its share of the symmetric adjustment', 'share', 0.77),
  'equity.infrastructure-corporate.fall': from('Fall in infrastructure corporate equity', 'share', 0.36),
  'equity.infrastructure-corporate.adjustmentShare': from(
    'Its share of the symmetric adjustment',
    'share',
    0.92,
  ),
});

export const tierLimits = (from: Sourced): Record<string, Parameter> => ({
  'ownFunds.restrictedTier1': from('Most of Tier 1 that may be restricted', 'share', 0.2),
  'ownFunds.lowerTiers': from('Most of the SCR that Tiers 2 and 3 may cover', 'share', 0.5),
  'ownFunds.tier3': from('Most of the SCR that Tier 3 may cover', 'share', 0.15),
  'ownFunds.tier2OfMcr': from('Most of the MCR that Tier 2 may cover', 'share', 0.2),
});

const WHEN_RATES_FALL = 'Market correlations that apply unless the rise in rates sets the charge';
const MCR_FLOOR = 'Absolute floor of the MCR, in euros';
const CORRIDOR = 'Largest size of the symmetric adjustment';

export const SOLVENCY2: Regime = {
  name: 'solvency2',
  title: 'Solvency II standard formula',
  family: 'solvency2',
  structure: {
    equityTypes: ['type1', 'type2', 'infrastructure', 'infrastructure-corporate'],
    usualEquityType: 'type1',
    equityTypeRequired: false,
    adjustmentPublisher: 'EIOPA',
    enteredModules: [
      'default',
      'health',
      'nonLife',
      'intangibles',
      'concentration',
      'disability',
      'revision',
    ],
    currencies: 'each',
    volatilityShocks: false,
    lifeSelection: 'by-policy',
    wholeBookShocks: ['expense'],
    lapse: 'worst',
    catastrophe: 'addition',
    linkedOperational: 'expenses',
    creditSteps: 6,
    defaultRisk: 'module',
    inflationFollowsRates: false,
    volatilityAdjustment: 'spread',
    disclosures: ['eiopa-templates'],
  },
  version: '2026-12-21',
  appliesFrom: '2016-01-01',
  appliesTo: '2027-01-29',
  currency: 'EUR',
  parameters: {
    'interest.up': article('166')(
      'Relative rise in spot rates, by term',
      'table',
      columnOf(SOLVENCY2_RATES, 1),
    ),
    'interest.up.leastMove': article('166')('Least rise in a spot rate', 'share', 0.01),
    'interest.down': article('167')(
      'Relative fall in spot rates, by term',
      'table',
      columnOf(SOLVENCY2_RATES, 2),
    ),
    'interest.down.floor': article('167')('A rate at or below this does not fall, by term', 'table', [
      [0, 0],
    ]),
    'equity.type1.fall': article('169')('Fall in type 1 equity', 'share', 0.39),
    'equity.type2.fall': article('169')('Fall in type 2 equity', 'share', 0.49),
    ...infrastructure(transcribed),
    'equity.corridor': article('172')(CORRIDOR, 'share', 0.1),
    'equity.correlation': article('168')(
      'Between types of equity; infrastructure adds to type 2',
      'correlations',
      {
        'type1:type2': 0.75,
        'type1:infrastructure': 0.75,
        'type1:infrastructure-corporate': 0.75,
        'type2:infrastructure': 1,
        'type2:infrastructure-corporate': 1,
        'infrastructure:infrastructure-corporate': 1,
      },
    ),
    'property.fall': article('174')('Fall in property', 'share', 0.25),
    // The first text has 8.4, 10.9 and 13.4 at step 1, and 46.5 at step 4.
    ...spreads((quality) => (quality === '1' || quality === '4' ? transcribed : article('176'))),
    'currency.rise': article('188')('Rise in each foreign currency', 'share', 0.25),
    'currency.fall': article('188')('Fall in each foreign currency', 'share', 0.25),
    'market.correlation': article('164')('Between market risks', 'correlations', {
      'equity:property': 0.75,
      'equity:spread': 0.75,
      'property:spread': 0.5,
      'interest:currency': 0.25,
      'equity:currency': 0.25,
      'property:currency': 0.25,
      'spread:currency': 0.25,
    }),
    'market.correlation.ratesDown': article('164')(WHEN_RATES_FALL, 'correlations', {
      'interest:equity': 0.5,
      'interest:property': 0.5,
      'interest:spread': 0.5,
    }),
    'mortality.rise': article('137')('Rise in death rates', 'share', 0.15),
    'longevity.fall': article('138')('Fall in death rates', 'share', 0.2),
    'expense.rise': article('140')('Rise in expenses', 'share', 0.1),
    'expense.inflation': article('140')('Added to expense inflation', 'share', 0.01),
    'lapse.rise': article('142')('Rise in lapse rates', 'share', 0.5),
    'lapse.fall': article('142')('Fall in lapse rates', 'share', 0.5),
    'lapse.largestFall': article('142')('Largest fall in a lapse rate', 'share', 0.2),
    'lapse.mass': article('142')('Share that discontinues at once', 'share', 0.4),
    'lapse.massGroup': article('142')('That share, for the management of group pension funds', 'share', 0.7),
    'catastrophe.rise': article('143')('Added to the death rate for twelve months', 'share', 0.0015),
    'life.correlation': article('136')('Between life risks', 'correlations', {
      'mortality:longevity': -0.25,
      'mortality:disability': 0.25,
      'mortality:expense': 0.25,
      'mortality:catastrophe': 0.25,
      'longevity:expense': 0.25,
      'longevity:revision': 0.25,
      'longevity:lapse': 0.25,
      'disability:expense': 0.5,
      'disability:catastrophe': 0.25,
      'expense:revision': 0.5,
      'expense:lapse': 0.5,
      'expense:catastrophe': 0.25,
      'lapse:catastrophe': 0.25,
    }),
    ...SOLVENCY2_DEFAULT,
    'bscr.correlation': confirmedBy('Directive 2009/138/EC, Annex IV')('Between modules', 'correlations', {
      'market:default': 0.25,
      'market:life': 0.25,
      'market:health': 0.25,
      'market:nonLife': 0.25,
      'default:life': 0.25,
      'default:health': 0.25,
      'default:nonLife': 0.5,
      'life:health': 0.25,
    }),
    'operational.linkedExpenses': article('204')("Share of a year's unit-linked expenses", 'share', 0.25),
    'operational.premiums': article('204')("Share of a year's other life premiums", 'share', 0.04),
    'operational.growth': article('204')('Growth in premiums beyond which they count twice', 'number', 1.2),
    'operational.provisions': article('204')('Share of other life provisions', 'share', 0.0045),
    'operational.cap': article('204')(
      'Most that other business may add, as a share of the BSCR',
      'share',
      0.3,
    ),
    'riskMargin.costOfCapital': article('39')('Cost of capital', 'share', 0.06),
    'mcr.guaranteed': article('251')('Factor on with-profit guaranteed benefits', 'share', 0.037),
    'mcr.discretionary': article('251')('Factor on future discretionary benefits', 'number', -0.052),
    'mcr.linked': article('251')('Factor on unit-linked provisions', 'share', 0.007),
    'mcr.other': article('251')('Factor on other life provisions', 'share', 0.021),
    'mcr.capitalAtRisk': article('251')('Factor on capital at risk', 'share', 0.0007),
    'mcr.floor': article('248')('Least share of the SCR', 'share', 0.25),
    'mcr.cap': article('248')('Largest share of the SCR', 'share', 0.45),
    'mcr.absoluteFloor': seenFor2027(MCR_FLOOR, 'amount', 4_000_000),
    ...tierLimits(article('82')),
  },
};

const { 'interest.up.leastMove': _leastMove, ...unchanged } = SOLVENCY2.parameters;
const relative = (column: number) => [...columnOf(SOLVENCY2_2027_RATES, column), [90, 0.2]];
const absolute = (column: number) => [...columnOf(SOLVENCY2_2027_RATES, column, 10_000), [60, 0]];

export const SOLVENCY2_2027: Regime = {
  name: 'solvency2-2027',
  title: 'Solvency II standard formula from 30 January 2027',
  family: 'solvency2',
  structure: { ...SOLVENCY2.structure, volatilityAdjustment: 'sensitivity' },
  version: '2026-12-21',
  appliesFrom: '2027-01-30',
  currency: 'EUR',
  parameters: {
    ...unchanged,
    'interest.up': amended('166')('s: relative rise in spot rates, by term', 'table', relative(1)),
    'interest.up.absolute': amended('166')('b: added to spot rates, by term', 'table', absolute(2)),
    'interest.up.formula': confirmedBy(WORKBOOK)(
      'The upward shock',
      'rule',
      'r × (1 + s) + b, with no least rise',
    ),
    'interest.down': amended('167')('s: relative fall in spot rates, by term', 'table', relative(3)),
    'interest.down.absolute': amended('167')('b: taken off spot rates, by term', 'table', absolute(4)),
    'interest.down.floor': amended('167')('Lowest shocked rate, by term', 'table', [
      [7, -0.0125],
      [20, -0.00893],
    ]),
    'interest.down.shortFloor': unconfirmedBy('The text gives no floor for terms under a year')(
      'Lowest shocked rate under a year',
      'rule',
      'That at one year',
    ),
    'interest.ufrShift': amended('166 and 167')('Move in the ultimate forward rate', 'share', 0.0015),
    'interest.lastLiquidForward': confirmedBy(WORKBOOK)(
      'The shocked last liquid forward rate',
      'rule',
      "The base's weights, on the forwards between the shocked liquid rates, before any floor",
    ),
    'interest.liquidWeights': unconfirmedBy(`The euro's in ${WORKBOOK}. They vary by currency and year`)(
      'For a curve with no forward-convergence: the liquid term before the first smoothing point, then the weight of each term from that point in the last liquid forward rate',
      'table',
      [
        [15, 0],
        [20, 0.33],
        [25, 0.12],
        [30, 0.48],
        [40, 0.04],
        [50, 0.03],
      ],
    ),
    'interest.convergence': confirmedBy(WORKBOOK)(
      'For such a curve: the speed of convergence, α',
      'share',
      0.11,
    ),
    ...infrastructure(amended('169')),
    'equity.corridor': confirmedBy('Delegated Regulation (EU) 2026/269, point 51')(CORRIDOR, 'share', 0.13),
    ...spreads(() => amended('176')),
    'market.correlation.ratesDown': amended('164')(WHEN_RATES_FALL, 'correlations', {
      'interest:equity': 0.5,
      'interest:property': 0.5,
      'interest:spread': 0.25,
    }),
    'riskMargin.costOfCapital': amended('39')('Cost of capital', 'share', 0.0475),
    'riskMargin.decay': amended('37')('Yearly decay of future capital', 'share', 0.96),
    'riskMargin.decayFloor': amended('37')('Least weight on future capital', 'share', 0.5),
    'riskMargin.decayFormula': confirmedBy(
      'Actuably, "Risk Margin Time Reduction Factor", citing Regulation 2026/269',
    )('The weight on the SCR after t years', 'rule', 'max(decay^t, decayFloor)'),
    'mcr.absoluteFloor': confirmedBy(TRANSCRIPTION)(MCR_FLOOR, 'amount', 4_000_000),
  },
};
