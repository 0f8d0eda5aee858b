// The words for what a quarter's analysis names.
import type { AnalysisOfChange } from '#runs';
import { words, written } from '../formats.js';

export type OwnFundsLine = NonNullable<AnalysisOfChange['ownFunds']>['lines'][number];

const PARTS: Readonly<Record<string, string>> = {
  'expected.margins': 'Fees less claims and expenses',
  'expected.provisions': 'Run-off of the provisions that held them',
  'expected.interest': 'Risk-free interest on other net assets',
  'experience.leavers': 'Deaths and surrenders',
  'experience.elections': 'Paid-ups and other elections',
  'experience.movements': 'Unplanned premiums, withdrawals and switches',
  'assumptions.annuitants': 'Annuitants’ mortality',
  'assumptions.lapse': 'Lapses',
  'assumptions.products': 'Products and their parameters',
  'model.products': 'Products and their parameters',
  'markets.provisions': 'Best estimate beyond the accounts',
  'markets.margins': 'The period’s fees and claims',
  'hedges.markets': 'Gain from markets',
  'hedges.time': 'Passing of time',
  'capital.foreseeableDividends': 'Foreseeable dividends',
  'data.balances': 'Accounts and bases',
  'data.unrecorded': 'Policies that left with no movement',
};

/** A capital movement's part is the user's own reason. */
export const partLabel = (cause: string, part: string): string =>
  PARTS[`${cause}.${part}`] ?? (cause === 'capital' ? part : words(part));

const EXPERIENCE: Readonly<Record<string, string>> = {
  leavers: 'Deaths and surrenders',
  unrecorded: 'Left with no movement',
};

export const experienceLabel = (cause: string): string =>
  EXPERIENCE[cause] ??
  words(cause.replace(/^elections\.(.*)/, (_, name: string) => `election: ${name.replaceAll('_', ' ')}`));

export const signed = (value: number, format: 'money' | 'percent', size = 0): string =>
  `${value > 0 ? '+' : ''}${written(value, format, size)}`;
