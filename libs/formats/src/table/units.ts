import { textOf, type Row } from './grid.js';
import { CURRENCY } from './numbers.js';

export type Unit = 'percent' | 'years' | 'months' | 'scale' | 'plain';

const SCALE = `['’]?000s?|cents|pence|thousands?|millions?|mn|bn`;
const UNITS: readonly (readonly [Unit, RegExp])[] = [
  ['percent', /^(?:%|per ?cent|pct)(?: ?(?:p\.? ?a\.?|a year|per (?:year|annum)))?$/i],
  ['years', /^(?:years?|yrs?)$/i],
  ['months', /^(?:months?|mths?)$/i],
  [
    'scale',
    new RegExp(
      `^(?:(?:(?:${CURRENCY}) ?)?(?:${SCALE})|(?:${CURRENCY}) ?[km]|k(?:${CURRENCY})|bps?|basis points|‰|per (?:1[ ,.]?000|mille|thousand))$`,
      'iu',
    ),
  ],
  [
    'plain',
    new RegExp(
      `^(?:${CURRENCY}|-+|units?|text|number|date|decimals?|amount|currency|code|p\\.a\\.|m/f|[dmy]{2,4}[-/.][dm]{2,3}[-/.][dy]{2,4})$`,
      'iu',
    ),
  ],
];

/** A unit without its brackets, or the "in" before it. */
export const bareUnit = (text: string): string =>
  text.replace(/^[([]\s*|\s*[)\]]$/g, '').replace(/^in /i, '');

export const unitOf = (text: string): Unit | undefined =>
  UNITS.find(([, pattern]) => pattern.test(bareUnit(text)))?.[0];

const BRACKETED = /^[([]\D+[)\]]$/;

/** A row of nothing but units or dashes, as may stand under a header. */
export const isUnitsRow = ({ cells }: Row): boolean =>
  cells.length > 0 &&
  cells.every((cell) => cell === '' || unitOf(textOf(cell)) !== undefined || BRACKETED.test(textOf(cell)));
