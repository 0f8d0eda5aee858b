import type { Format, ReportDocument } from '../document.js';

/** A negative figure is in brackets, and one that is exactly nothing is a dash. */
function fixed(value: number, digits: number, suffix = ''): string {
  if (value === 0) return '–';
  const text =
    Math.abs(value).toLocaleString('en-US', {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    }) + suffix;
  return value < 0 && /[1-9]/.test(text) ? `(${text})` : text;
}

export type Numbers = ReturnType<typeof numbersFor>;

export function numbersFor({ size, currency }: ReportDocument) {
  const unit = size >= 1e8 ? 1000 : 1;
  const formats: Record<Format, (value: number) => string> = {
    text: String,
    code: String,
    money: (value) => fixed(value / unit, size < 1e5 ? 2 : 0),
    count: (value) => fixed(value, 0),
    decimal: (value) => fixed(value, 2),
    factor: (value) => fixed(value, 4),
    percent: (value) => fixed(100 * value, 1, '%'),
    rate: (value) => fixed(100 * value, 2, '%'),
    price: (value) => fixed(100 * value, 3, '%'),
  };
  const units = unit === 1 ? currency : `thousands${currency ? ` of ${currency}` : ''}`;
  return {
    ...formats,
    legend: `${units ? `Amounts in ${units}; negative` : 'Negative'} figures in brackets.`,
  };
}
