import type { StressFigures } from '#runs';
import { table, whole } from './print.js';
import { describeTotals } from './valuation.js';

const stressTable = (title: string, stresses: StressFigures['stresses']): string =>
  table([
    [title, 'Guarantee value', 'Change', 'Hedge gain', 'Loss of own funds', 'Standard error'],
    ...stresses.map(({ name, totals, difference, loss, lossStandardError }) => [
      name,
      ...[totals.guaranteeValue, difference.guaranteeValue, difference.hedges, loss, lossStandardError].map(
        whole,
      ),
    ]),
  ]);

const sizesOf = (shock: object, prefix = ''): string[] =>
  Object.entries(shock).flatMap(([key, size]: [string, number | object]) =>
    typeof size === 'number' ? `${prefix}${key} ${+size.toPrecision(4)}` : sizesOf(size, `${prefix}${key}.`),
  );

const reverseTable = (tests: NonNullable<StressFigures['reverse']>): string =>
  table(
    [
      ['Reverse stress', 'Shock', 'Loss sought', 'Loss found', 'Standard error'],
      ...tests.map(({ name, shock, found, target, loss, lossStandardError }) => [
        name,
        `${found ? '' : 'not reached: '}${sizesOf(shock).join(', ')}`,
        ...[target, loss, lossStandardError].map(whole),
      ]),
    ],
    2,
  );

export const describeStresses = ({ stresses, reverse }: StressFigures): string[] => [
  ...(stresses.length > 0 ? [stressTable('Stress', stresses)] : []),
  ...(reverse ? [reverseTable(reverse)] : []),
];

export const describeStress = (figures: StressFigures): string[] => [
  ...describeTotals(figures),
  ...describeStresses(figures),
];
