import { findName, InputError } from '#errors';
import type { AtRisk } from '#policy';
import { PRODUCT_LIMITS } from './limits.js';

/** A table as it is written or read from a file: each value with its keys. Plain JSON. */
export type TableEntries = readonly { readonly keys: readonly (number | string)[]; readonly value: number }[];

/** The values that one key takes: numbers, rising, or words. */
export type Axis =
  | { readonly type: 'number'; readonly keys: Float64Array }
  | { readonly type: 'word'; readonly keys: readonly string[] };

export interface Bounds {
  readonly min?: number;
  readonly max?: number;
}

/** Why one of a figure's values cannot be right, if any is out of its bounds. */
export function boundsFault(
  values: Iterable<number>,
  { min = -Infinity, max = Infinity }: Bounds,
): string | undefined {
  for (const value of values) {
    if (value < min) return `${value} is below the least allowed, ${min}`;
    if (value > max)
      return `${value} is above the most allowed, ${max}${value / 100 <= max ? '; write 5% as 0.05' : ''}`;
  }
  return undefined;
}

/** A value for every combination of keys, with the last key changing fastest. */
export interface Table extends AtRisk, Bounds {
  /** What its keys stand for, where the product says so. */
  readonly by?: readonly string[];
  readonly axes: readonly Axis[];
  readonly values: Float64Array;
  /** Whether it runs in straight lines between the values of its last key. */
  readonly interpolates: boolean;
  readonly example?: boolean;
}

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

/** Flattens maps within maps, one level for each key. */
export function entriesOf(values: unknown, keys: readonly string[] = []): TableEntries {
  if (typeof values === 'number') return [{ keys, value: values }];
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    throw new InputError(
      `the value at ${keys.join(', ')} is not a number; write a rate as a decimal, such as 0.05`,
    );
  }
  if (keys.length > 0 && Object.keys(values).length === 0)
    throw new InputError(`${keys.join(', ')} has no values`);
  return Object.entries(values).flatMap(([key, inner]) => entriesOf(inner, [...keys, key]));
}

function axisOf(given: readonly (number | string)[]): Axis {
  const texts = [...new Set(given.map(String))];
  if (!texts.every((text) => NUMBER.test(text) && Number.isFinite(Number(text))))
    return { type: 'word', keys: texts };
  return { type: 'number', keys: Float64Array.from(new Set(texts.map(Number))).sort() };
}

/** The position of the greatest key not above x, or 0 if there is none. */
export function positionIn(keys: ArrayLike<number>, x: number): number {
  let [low, high] = [0, keys.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (keys[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The values for each combination of the keys from `depth` on. A row that lacks a number takes its neighbour's. */
function fill(entries: TableEntries, table: Omit<Table, 'values'>, depth: number): number[] {
  const { axes, interpolates } = table;
  if (depth === axes.length) {
    if (entries.length > 1) throw new InputError(`there are two values at ${entries[0].keys.join(', ')}`);
    return [entries[0].value];
  }
  const axis = axes[depth];
  const rows = new Map<number | string, TableEntries[number][]>();
  for (const entry of entries) {
    const key = axis.type === 'word' ? String(entry.keys[depth]) : Number(entry.keys[depth]);
    (rows.get(key) ?? rows.set(key, []).get(key))?.push(entry);
  }
  const rowAt = (key: number | string): number[] => {
    const row = rows.get(key);
    if (!row)
      throw new InputError(`there is no value at ${[...entries[0].keys.slice(0, depth), key].join(', ')}`);
    return fill(row, table, depth + 1);
  };
  if (axis.type === 'word') return axis.keys.flatMap(rowAt);
  const own = [...rows.keys()].map(Number).sort((a, b) => a - b);
  const filled = own.map(rowAt);
  return [...axis.keys].flatMap((key) => {
    const at = positionIn(own, key);
    if (!interpolates || depth < axes.length - 1 || key <= own[at] || at === own.length - 1)
      return filled[at];
    const share = (key - own[at]) / (own[at + 1] - own[at]);
    return [filled[at][0] + share * (filled[at + 1][0] - filled[at][0])];
  });
}

/** `room` is the number of values that the product's other tables leave for this one. */
export function tableOf(entries: TableEntries, interpolates: boolean, room: number): Table {
  const depth = entries.at(0)?.keys.length ?? 0;
  if (depth === 0) throw new InputError('it has no values');
  if (depth > PRODUCT_LIMITS.tableKeys)
    throw new InputError(`it has more than ${PRODUCT_LIMITS.tableKeys} keys`);
  for (const { keys, value } of entries) {
    if (keys.length !== depth) {
      throw new InputError(
        `the value at ${keys.join(', ')} has ${keys.length} keys, but the first has ${depth}`,
      );
    }
    if (!Number.isFinite(value)) throw new InputError(`the value at ${keys.join(', ')} is not finite`);
  }
  const axes = entries[0].keys.map((_, i) => axisOf(entries.map(({ keys }) => keys[i])));
  if (axes.reduce((size, { keys }) => size * keys.length, 1) > room) {
    throw new InputError(`a product's tables may hold at most ${PRODUCT_LIMITS.tableValues} values in all`);
  }
  if (interpolates && axes[depth - 1].type === 'word') throw new InputError('words cannot be interpolated');
  return { axes, interpolates, values: Float64Array.from(fill(entries, { axes, interpolates }, 0)) };
}

/** Where a column's word stands on an axis, or −1. Words such as 1 and 2 may have been written as numbers. */
export const positionOfWord = (axis: Axis, word: string): number =>
  axis.type === 'word' ? findName(axis.keys, word) : NUMBER.test(word) ? axis.keys.indexOf(Number(word)) : -1;
