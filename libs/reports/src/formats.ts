// How a figure is written. Every medium takes its digits from here.

/** `code` is a hash or an id. `percent`, `rate` and `price` are percentages to one, two and three places. */
export type Format = 'text' | 'code' | 'significant' | keyof ReturnType<typeof digitsFor>;

/** Cents matter only in a small book, and a Greek is about a thousandth of the book. */
const digitsFor = (size: number) => ({
  money: size < 1e5 ? 2 : 0,
  greek: size < 1e5 ? 4 : size < 1e8 ? 2 : 0,
  count: 0,
  decimal: 2,
  factor: 4,
  precise: 6,
  fine: 10,
  percent: 1,
  rate: 2,
  price: 3,
});

const isPercentage = (format: Format): boolean => ['percent', 'rate', 'price'].includes(format);

export const isText = (format: Format): format is 'text' | 'code' => format === 'text' || format === 'code';

/** `size` is that of the book. */
export function written(value: number, format: Format, size = 0): string {
  if (isText(format)) return String(value);
  if (format === 'significant') return String(Number(value.toPrecision(5)));
  const digits = digitsFor(size)[format];
  return value.toLocaleString('en-US', {
    style: isPercentage(format) ? 'percent' : 'decimal',
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    signDisplay: 'negative',
  });
}

/** The same, as a spreadsheet's number format. */
export function spreadsheetFormat(format: Format, size: number): string {
  if (isText(format) || format === 'significant') return 'General';
  const digits = digitsFor(size)[format];
  return `#,##0${digits > 0 ? `.${'0'.repeat(digits)}` : ''}${isPercentage(format) ? '%' : ''}`;
}

/** 0.995 as "99.5%". */
export const level = (share: number | string): string => `${+(100 * Number(share)).toFixed(6)}%`;

/** "riderFees" as "Rider fees". */
export const words = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, (_, a: string, b: string) => `${a} ${b.toLowerCase()}`)
    .replace(/^./, (first) => first.toUpperCase());
