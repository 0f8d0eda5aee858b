export type DecimalMark = 'point' | 'comma';

/** What a text means under each decimal mark; undefined where it is no number. */
export type NumberReadings = Readonly<Record<DecimalMark, number | undefined>>;

// Thousands come in threes behind a first group with no leading zero, or in India's twos with a last three.
const pattern = (decimal: string, thousands: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([${thousands} '’])\\d{3}(?:\\3\\d{3})*|[1-9]\\d?(?:[${thousands}]\\d\\d)+[${thousands}]\\d{3})` +
      `(?:[${decimal}](\\d*))?(?:e([+-]?\\d{1,3}))?$`,
    'i',
  );
const PATTERNS = { point: pattern('.', ','), comma: pattern(',', '.') };

const [ZERO, POINT, MINUS, PERCENT, BRACKET] = [...'0.-%)'].map((character) => character.charCodeAt(0));
/** So many digits make a whole number that a double holds exactly. */
const EXACT_DIGITS = 15;
const MOST_PLAIN_DIGITS = 50;

/**
 * Reads digits with at most a minus sign and, if it is allowed, a decimal point between them: nearly every cell of a
 * large file. One exact number divided by another is rounded once, so the bits are those that `Number` gives.
 */
export function plainNumber(text: string, pointAllowed: boolean): number | undefined {
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let whole = 0;
  let scale = 0;
  for (let i = first; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= ZERO && code <= ZERO + 9) {
      whole = 10 * whole + (code - ZERO);
      scale *= 10;
      digits++;
    } else if (code === POINT && pointAllowed && scale === 0 && digits > 0) scale = 1;
    else return undefined;
  }
  if (digits === 0 || digits > MOST_PLAIN_DIGITS || scale === 1) return undefined;
  if (digits > EXACT_DIGITS) return Number(text) + 0;
  return (first === 1 ? 0 - whole : whole) / (scale || 1);
}

/** At its end, or before a closing bracket there. Every figure is asked, and `endsWith` is several times slower. */
export function hasPercentSign(text: string): boolean {
  const last = text.length - 1;
  return (
    last >= 0 && text.charCodeAt(last > 0 && text.charCodeAt(last) === BRACKET ? last - 1 : last) === PERCENT
  );
}

export const CURRENCY =
  '[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|ZAR|CHF|JPY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|CNY|HKD|SGD|INR|KRW|BRL|MXN|kr\\.?|zł|R';
const CURRENCY_SIGN = new RegExp(`(?<=^[-−+(]?)(${CURRENCY})\\s*|\\s?(${CURRENCY})(?=\\)?$)`, 'u');

export const currencyOf = (text: string): string | undefined => CURRENCY_SIGN.exec(text)?.[0].trim();

/** Takes off a currency or per-cent sign, and turns an accountant's (5) or 5- into -5 and "$ -" into 0. */
function undressed(written: string): string {
  // East Asian keyboards type digits and marks at full width. Other forms, such as a superscript, are no digits.
  const text = written
    .replace(/[．，－０-９]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s/g, ' ')
    .replace('−', '-');
  const bare = text.replace(hasPercentSign(text) ? / ?%(?=\)?$)/ : CURRENCY_SIGN, '');
  if (bare === '-' && currencyOf(text)) return '0';
  return bare.replace(/^\( ?([\d.,].*?) ?\)$|^([\d.,].*)-$/, '-$1$2');
}

/** The number times 10^shift. Moving the exponent, in place of dividing, makes 0.35% exactly 0.0035. */
export function parseNumber(written: string, mark: DecimalMark, shift = 0): number | undefined {
  if (written.length > 80) return undefined;
  const text = undressed(written);
  const match = PATTERNS[mark].exec(text);
  if (!match) return undefined;
  const [, sign, whole, , fraction = '', exponent = '0'] = match;
  if (whole === '' && fraction === '') return undefined;
  const value = Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}e${+exponent + shift}`);
  return Number.isFinite(value) ? value + 0 : undefined;
}

export const numberReadings = (text: string): NumberReadings => ({
  point: parseNumber(text, 'point'),
  comma: parseNumber(text, 'comma'),
});

export const isNumber = (text: string): boolean =>
  (parseNumber(text, 'point') ?? parseNumber(text, 'comma')) !== undefined;
