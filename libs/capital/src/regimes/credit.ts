// The figures of counterparty default, and SAM's of spread risk.
import { confirmedBy, missing, unconfirmedBy, type Parameter } from './regime.js';

type Parameters = Record<string, Parameter>;

const decimal = (percent: number): number => Number((percent / 100).toPrecision(12));
const probability = (step: number | string): string => `Probability of default at credit quality ${step}`;
const TYPE_ONE = [
  'The charge on type 1 exposures, whose loss has the standard deviation σ',
  'rule',
  '3σ up to 7% of the total loss given default, 5σ up to 20%, and otherwise that total',
] as const;

/** The share of the exposure that is lost; the share of the mitigating effect in it; and the share of collateral that counts. */
const CONTRACTS = {
  cleared: ['a derivative cleared in an account of its own', 0.18, 0.5, 0.5],
  'cleared-omnibus': ['a derivative cleared in a shared account', 0.16, 0.5, 0.5],
  margined: ['a bilateral derivative with margin', 0.9, 0.5, 0.5],
  unmargined: ['any other derivative', 0.9, 1, 1],
  reinsurance: ['reinsurance', 0.5, 0.5, 1],
} as const;

function contracts(make: (kind: string, description: string, value: number) => Parameter): Parameters {
  const parts = Object.entries(CONTRACTS).flatMap(([kind, [words, loss, mitigation, collateral]]) =>
    (
      [
        ['loss', `Share of the exposure that a default loses, for ${words}`, loss],
        ['mitigation', `Share of the risk-mitigating effect in the exposure, for ${words}`, mitigation],
        ['collateral', `Share of collateral that counts, for ${words}`, collateral],
      ] as const
    ).map(
      ([part, description, value]) => [`default.${kind}.${part}`, make(kind, description, value)] as const,
    ),
  );
  return {
    ...Object.fromEntries(parts),
    'default.reinsurance.pledgedLoss': make(
      'reinsurance',
      'Share that is lost if most of its assets are pledged',
      0.9,
    ),
  };
}

const transcribed = (article: string) =>
  confirmedBy(`Delegated Regulation (EU) 2015/35, Art. ${article}, in two third parties' transcriptions`);
const recalled = (article: string) =>
  unconfirmedBy(`Not seen; check against Delegated Regulation (EU) 2015/35, Art. ${article}, as amended`);

export const SOLVENCY2_DEFAULT: Parameters = {
  ...Object.fromEntries(
    [0.002, 0.01, 0.05, 0.24, 1.2, 4.2, 4.2].map((percent, step) => [
      `default.probability.${step}`,
      transcribed('199')(probability(step), 'share', decimal(percent)),
    ]),
  ),
  'default.probability.unrated': recalled('199')(probability('unrated'), 'share', 0.042),
  'default.formula': transcribed('200 and 201')(...TYPE_ONE),
  ...contracts((kind, description, value) =>
    (kind === 'reinsurance' ? transcribed : recalled)('192 and 197')(description, 'share', value),
  ),
  'default.receivables': recalled('202')('Loss on type 2 exposures', 'share', 0.15),
  'default.overdue': recalled('202')(
    'Loss on what intermediaries have owed for over three months',
    'share',
    0.9,
  ),
  'default.correlation': recalled('189')('Between type 1 and type 2 exposures', 'share', 0.75),
};

const DURATIONS = [1, 2, 3, 5, 10, 15, 20];

/** By step from 1, in percent: the spread loss at each of those durations, the loss on cash, and the probability of default. */
// prettier-ignore
const SAM_STEPS = [
  [0.14, 0.27, 0.40, 0.65, 1.30, 1.94, 2.58, 0.10, 0.01],
  [0.26, 0.44, 0.62, 0.98, 1.88, 2.78, 3.68, 0.19, 0.02],
  [0.36, 0.58, 0.80, 1.24, 2.34, 3.44, 4.54, 0.27, 0.03],
  [0.65, 0.96, 1.27, 1.88, 3.42, 4.96, 6.49, 0.49, 0.06],
  [0.91, 1.28, 1.66, 2.40, 4.26, 6.11, 7.97, 0.68, 0.09],
  [1.07, 1.48, 1.89, 2.70, 4.73, 6.77, 8.80, 0.80, 0.11],
  [1.44, 1.92, 2.40, 3.35, 5.75, 8.14, 10.54, 1.08, 0.16],
  [1.83, 2.38, 2.92, 4.01, 6.74, 9.46, 12.19, 1.37, 0.22],
  [2.75, 3.42, 4.09, 5.43, 8.78, 12.14, 15.49, 2.06, 0.39],
  [3.41, 4.15, 4.89, 6.37, 10.06, 13.76, 17.46, 2.56, 0.54],
  [4.36, 5.17, 5.99, 7.62, 11.70, 15.78, 19.86, 3.27, 0.81],
  [5.81, 6.69, 7.58, 9.36, 13.80, 18.24, 22.68, 4.35, 1.39],
  [7.58, 8.50, 9.42, 11.26, 15.87, 20.47, 25.08, 5.68, 2.50],
  [10.62, 11.55, 12.49, 14.35, 19.02, 23.69, 28.36, 7.96, 5.37],
  [13.47, 14.42, 15.36, 17.26, 21.99, 26.73, 31.46, 10.10, 8.72],
  [19.29, 20.17, 21.05, 22.82, 27.22, 31.62, 36.02, 14.47, 20.00],
  [20.51, 21.33, 22.15, 23.80, 27.91, 32.02, 36.13, 15.38, 25.00],
  [21.15, 21.91, 22.67, 24.19, 27.98, 32.02, 36.13, 15.86, 30.00],
];

/** Straight lines between the durations, and level beyond them. */
const bandsOf = (losses: readonly number[]): number[][] => [
  [0, decimal(losses[0]), 0],
  ...DURATIONS.map((from, i) => [
    from,
    decimal(losses[i]),
    i + 1 < DURATIONS.length ? decimal((losses[i + 1] - losses[i]) / (DURATIONS[i + 1] - from)) : 0,
  ]),
];

export const spreadDescription = (quality: number | string): string =>
  `Spread loss at credit quality ${quality}: rows of duration, loss there, and loss a further year`;

const SECTION = 'FSI 4.1, spread and default risk';
const oneSource = unconfirmedBy(`${SECTION}, seen only in clive-africa/samplicity`);
const twoSources = confirmedBy(`${SECTION}, in clive-africa/samplicity and Sbusiso-Mdingi/mdingi-life`);
const cash = (step: number | string): string => `Loss on cash at credit quality ${step}`;

export const SAM_CREDIT: Parameters = {
  ...Object.fromEntries(
    SAM_STEPS.flatMap((row, i) => [
      [`spread.${i + 1}`, oneSource(spreadDescription(i + 1), 'bands', bandsOf(row))],
      [`default.cash.${i + 1}`, oneSource(cash(i + 1), 'share', decimal(row[7]))],
      [`default.probability.${i + 1}`, oneSource(probability(i + 1), 'share', decimal(row[8]))],
    ]),
  ),
  ...Object.fromEntries(
    ['0', 'unrated'].flatMap((step) => [
      [`spread.${step}`, missing(spreadDescription(step), 'bands', SECTION)],
      [`default.cash.${step}`, missing(cash(step), 'share', SECTION)],
      [`default.probability.${step}`, missing(probability(step), 'share', SECTION)],
    ]),
  ),
  'default.formula': unconfirmedBy(`That of Solvency II; check against ${SECTION}`)(...TYPE_ONE),
  ...contracts((_kind, description) => missing(description, 'share', SECTION)),
  'default.receivables': twoSources('Loss on type 2 exposures', 'share', 0.15),
  'default.overdue': missing('Loss on what intermediaries have owed for over three months', 'share', SECTION),
  'default.correlation': twoSources('Between type 1 and type 2 exposures', 'share', 0.75),
};
