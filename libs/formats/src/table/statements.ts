// What a header, a title or a cell's format says of the figures under it.
import { CURRENCY } from './numbers.js';

export interface Statement {
  /** The power of ten of a rate's unit: −2 for per cent, −3 for per mille and −4 for basis points. */
  readonly rateUnit?: number;
  /** The power of ten of an amount's unit: 3 for thousands. */
  readonly moneyUnit?: number;
  /** How many of a rate's periods make a year, where that is more than one. */
  readonly periods?: number;
  /** The rate is said to be yearly. */
  readonly yearly?: boolean;
  readonly time?: 'years' | 'months';
}

type Phrases<Meaning> = readonly (readonly [Meaning, RegExp])[];

// A figure in front makes it a size and not a unit, as in "+100 bp", "90 per cent of" or "over R1 million".
const phrase = (pattern: string): RegExp => new RegExp(`(?<![\\d] ?)(?:${pattern})`, 'iu');
const RATE =
  'rates?|fees?|charges?|lapses?|surrenders?|roll ?ups?|mortality|q ?x?|probabilit\\w+|improvements?';

const RATE_UNITS: Phrases<number> = [
  [-5, phrase('per 100[ ,.]?000(?![ ,.]?\\d)')],
  [-4, phrase(`(?:[([] ?|\\bin |(?:${RATE}|vol\\w*) )(?:bps?|basis points)\\b|per 10[ ,.]?000(?![ ,.]?\\d)`)],
  [-3, phrase('‰|\\bper ?(?:mille?|thousand)\\b|per 1[ ,.]?000(?![ ,.]?\\d)')],
  [-3, phrase('\\b(?:rates?|q ?x) (?:are )?(?:multiplied by|times|[x×]) ?1[ ,.]?000(?![ ,.]?\\d)')],
  [-2, phrase('[([] ?%|\\bin %|% ?(?:p\\.? ?a\\b|per |a year)|[,:] ?%$|\\bper ?cent(?:ages?)?\\b(?! of)')],
];

const SIGN = `(?<!\\p{L})(?:${CURRENCY})`;
const amountsIn = (words: string, letters: string): RegExp =>
  phrase(
    `(?:[([] ?|\\bin |${SIGN} ?)(?:${words})(?![\\p{L}\\d])|(?:[([]|\\bin )${SIGN} ?(?:${letters})(?![\\p{L}\\d])|\\p{Sc}(?:${letters})\\b`,
  );
/** Not Rm, which is millions of rand. */
const RINGGIT = /\bRM\b(?! ?['’]?000)/g;
const MONEY_UNITS: Phrases<number> = [
  [3, amountsIn("['’]?000['’]?s?|thousands?", 'k')],
  [3, phrase(`['’]000s?(?!\\d)|[([]k(?:${CURRENCY})[)\\]]`)],
  [-2, phrase('(?:[([] ?|\\bin )(?:cents|pence)\\b')],
  [6, amountsIn('millions?|mn', 'm')],
  [9, amountsIn('billions?|bn', 'b')],
];

// "Monthly" must be said of a rate: a monthly report, or a plan with monthly premiums, may have yearly ones.
const ratesPer = (adjective: string, noun: string): RegExp =>
  new RegExp(
    `\\b(?:${adjective}) (?:(?!prem|pay|sav|report|extract|valuation|run|data)\\p{L}+ )?(?:${RATE})\\b|` +
      `\\b(?:${RATE})[ ,:(-]+(?:(?:are|is) )?(?:${adjective})\\b(?! \\p{L})|(?:\\bper |/ ?)(?:${noun})\\b`,
    'iu',
  );
const PERIODS: Phrases<number> = [
  [52, ratesPer('weekly', 'week')],
  [12, ratesPer('monthly|mthly|p\\.?m', 'month|mth')],
  [4, ratesPer('quarterly', 'quarter')],
  [2, ratesPer('half[ -]?yearly|semi[ -]?annual', 'half[ -]?year')],
];
const ANNUALISED = /annuali[sz]ed|per annum|\bp\.a\b|(?<!semi[ -]?|half[ -]?)(?:annual|yearly)/i;

const TIMES: Phrases<'years' | 'months'> = [
  ['months', /\b(?:months?|mths?)\b/i],
  ['years', /\b(?:years?|yrs?)\b/i],
];

const meanings = <Meaning>(phrases: Phrases<Meaning>, text: string): Meaning[] =>
  phrases.filter(([, pattern]) => pattern.test(text)).map(([meaning]) => meaning);

/** A header such as MonthlyLapse_rate as words. */
export const wordsOf = (text: string): string =>
  text
    .slice(0, 2000)
    .normalize('NFKC')
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, ' ')
    .replace(/[\s_]+/g, ' ');

export function statementOf(written: string): Statement {
  const text = wordsOf(written);
  const times = meanings(TIMES, text);
  const yearly = ANNUALISED.test(text);
  return {
    rateUnit: meanings(RATE_UNITS, text).at(0),
    moneyUnit: meanings(MONEY_UNITS, text.replace(RINGGIT, '')).at(0),
    yearly,
    periods: yearly ? undefined : meanings(PERIODS, text).at(0),
    time: times.length === 1 ? times[0] : undefined,
  };
}

const RATE_UNIT_NAMES: Readonly<Record<number, string>> = {
  [-2]: 'per cent',
  [-3]: 'per thousand',
  [-4]: 'in basis points',
  [-5]: 'per 100,000',
};

export const rateUnitName = (unit: number): string => RATE_UNIT_NAMES[unit];

const PERIOD_NAMES: Readonly<Record<number, string>> = {
  52: 'week',
  12: 'month',
  4: 'quarter',
  2: 'half-year',
};

export const periodName = (periods: number): string => PERIOD_NAMES[periods];
