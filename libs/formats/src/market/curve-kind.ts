// What a header, a title or a sheet's name says that a curve's figures are.
import type { QuotedCurve } from '#market';
import { wordsOf } from '../table/statements.js';
import type { Table } from '../table/table.js';

export interface CurveKind {
  readonly holds?: 'discount' | 'forward' | 'zero' | 'swap' | 'par';
  /** Only a title says what it holds. */
  readonly byTitle?: boolean;
  readonly compounding?: QuotedCurve['compounding'];
  /** How often the rate is paid or compounded in a year, where that is more than once; 0 for simple interest. */
  readonly frequency?: 0 | 2 | 4 | 12;
}

export const OTHER_COMPOUNDING =
  'only annually and continuously compounded rates are read; convert these, or give discount factors';

const HOLDS = [
  ['forward', /forward|\bfwds?\b/],
  ['discount', /discount ?factor|^ ?discounts? ?$|\bdf\b/],
  ['zero', /zero|spot/],
  ['swap', /swap/],
  ['par', /\bpar\b/],
] as const;

const FREQUENCIES = [
  [2, /semi ?annual|half ?yearly|\bnacs\b/],
  [4, /quarterly|\bnacq\b/],
  [12, /monthly|\bnacm\b/],
  [0, /\bsimple\b/],
] as const;

const lettersOf = (text: string): string =>
  wordsOf(text)
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ');

function compoundingIn(text: string): CurveKind['compounding'] {
  const words = lettersOf(text);
  if (/continuous|\bnacc\b/.test(words)) return 'continuous';
  // "Annual rate" may only mean a rate a year, however it is compounded.
  const annual =
    /annual(?:ly)? ?(?:compound|effective)|(?:compounded|compounding|effective) ?annual|\bnaca\b/.test(words);
  return annual || /\(annual\)/i.test(text) ? 'annual' : undefined;
}

export function kindInHeader(header: string): CurveKind {
  const words = lettersOf(header);
  return {
    holds: HOLDS.find(([, pattern]) => pattern.test(words))?.[0],
    compounding: compoundingIn(header),
    frequency: FREQUENCIES.find(([, pattern]) => pattern.test(words))?.[0],
  };
}

/** A title is prose: a quarterly report need not hold quarterly rates, and "spot and forward rates" settles nothing. */
export function kindInTitle({ title, grid }: Table): CurveKind {
  const words = lettersOf(`${title} ${grid.sheet ?? ''}`).replace(
    /ultimate forward|forward looking|(?:roll\w*|carried|going) forward/g,
    '',
  );
  const [first, second] = HOLDS.filter(([, pattern]) => pattern.test(words)).map(([holds]) => holds);
  const ofPayments = words.match(
    /\w+ \w+ (?:compound|coupon|pay|fixed leg|interest)|\w+ (?:compound|coupon|pay|interest)|(?:compounded|compounding|paid) \w+(?: annual| yearly)?|\bnac[sqm]\b/g,
  );
  return {
    holds: second && (first === 'forward' || first === 'discount') ? undefined : first,
    compounding: compoundingIn(title),
    frequency: kindInHeader(ofPayments?.join(' ') ?? '').frequency,
  };
}

/** A real curve would discount money that is not indexed at too low a rate. */
export function checkNominal(table: Table): void {
  const words = lettersOf(table.title);
  const found = /\b(?:real|inflation) (?:spot|zero|par|yield|rate|curve|forward)\w*/.exec(words);
  if (found && !/nominal/.test(words))
    table.faults.add({
      row: table.titles[0].number,
      cause: `the title says "${found[0]}", but cash flows are discounted at nominal rates`,
    });
}
