// One product's own cells in a row of the in-force file.
import { LIVING_TYPE_SYNONYMS, SEX_SYNONYMS, type Holding, type Term } from '#policy';
import type { BookColumn } from '#product';
import { choices, type Fields } from '../fields.js';
import type { Column } from '../table/header.js';
import { isNone, readMonths } from './standard-layout.js';

const GREATEST_FIGURE = 1e18;
/** Shares may each be rounded to a hundredth of a per cent. */
const ROUNDING = 0.00005;

/** Gives undefined for a cell that is empty or at fault. */
export type TermReader = (f: Fields, termMonths: number) => Term | undefined;

/** Only the product knows whether a column is a rate, and for what period. */
function warnOfUnits(f: Fields, column: Column): void {
  const { says, stated } = column;
  if (
    says &&
    f.cells.table.says.rateUnit &&
    !says.moneyUnit &&
    !says.rateUnit &&
    !f.cells.isPercent(f.row, column)
  )
    f.warn(
      column,
      "the title's unit of rates is not applied to a product's column; if this is a rate, put the unit in its header",
    );
  if (stated && (says?.periods ?? says?.yearly))
    f.warn(
      column,
      `the header gives a period, and nothing is converted; check that it is the period of ${column.name}`,
    );
}

export function termReader(declared: BookColumn, column: Column | undefined): TermReader {
  if (declared.type === 'months')
    return (f, termMonths) => (f.filled(column) ? readMonths(f, column, termMonths) : undefined);
  if (declared.type === 'word') {
    const { words } = declared;
    const known = choices(words);
    const synonyms = Object.entries({ ...SEX_SYNONYMS, ...LIVING_TYPE_SYNONYMS }).filter(
      ([key, word]) => words.includes(word) && !known.byKey.has(key),
    );
    const all = choices(words, Object.fromEntries(synonyms));
    return (f) => (words.includes(f.text(column)) ? f.text(column) : f.choice(column, all));
  }
  const { min = -GREATEST_FIGURE, max = GREATEST_FIGURE, endless } = declared;
  return (f) => {
    const value = endless && isNone(f, column) ? undefined : f.cells.figure(f.row, column);
    if (column && value) warnOfUnits(f, column);
    if (value === undefined || (value >= min && value <= max)) return value;
    const fix =
      value > max && max <= 1 && value / 100 <= max
        ? `; rates are decimals, so write ${value}% if that is meant`
        : '';
    return f.fault(
      column,
      value < min
        ? `${value} is below the least allowed, ${min}`
        : `${value} is above the most allowed, ${max}${fix}`,
    );
  };
}

export interface AllocationColumn {
  readonly fund: string;
  readonly column: Column;
  /** That of the fund's fee, for a fund that is only allocated to. */
  readonly fee: (f: Fields) => number | undefined;
}

/** The holdings with each one's share of a premium, if the row states any. */
export function withAllocation(
  f: Fields,
  holdings: readonly Holding[],
  columns: readonly AllocationColumn[],
): readonly Holding[] {
  const stated = columns.filter(({ column }) => f.filled(column));
  if (stated.length === 0) return holdings;
  const shares = stated.map(({ column }) => f.cells.rate(f.row, column) ?? NaN);
  const total = shares.reduce((sum, share) => sum + share);
  const negative = shares.findIndex((share) => share < 0);
  if (negative >= 0) f.fault(stated[negative].column, `${shares[negative]} is negative`);
  else if (Math.abs(total - 1) > ROUNDING * shares.length)
    f.fault(
      stated[0].column,
      `the row's allocations sum to ${+total.toPrecision(12)}, and must sum to 1 or 100%`,
    );
  const shareOf = new Map<string | null, number>(stated.map(({ fund }, i) => [fund, shares[i] / total]));
  const added = stated
    .filter(({ fund }, i) => shares[i] > 0 && !holdings.some((holding) => holding.fund === fund))
    .map(({ fund, fee }): Holding => ({ fund, value: 0, fee: fee(f) }));
  return [...holdings, ...added]
    .map((holding) => ({ ...holding, allocation: shareOf.get(holding.fund) ?? 0 }))
    .filter(({ value, allocation }) => value > 0 || allocation > 0 || Number.isNaN(total));
}
