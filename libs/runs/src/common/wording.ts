const MOST_SHOWN = 60;

export const formatCount = (count: number): string => count.toLocaleString('en-US');

export const countOfPolicies = (count: number): string =>
  `${formatCount(count)} ${count === 1 ? 'policy' : 'policies'}`;

/** "a", "a or b", "a, b or c". */
export const listOf = (items: readonly string[], conjunction: 'and' | 'or'): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;

/** A user's value, short enough for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > MOST_SHOWN ? `${value.slice(0, MOST_SHOWN)}…` : value);
  }
  if (Array.isArray(value)) return 'a list';
  if (value === null || value === undefined) return 'empty';
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : 'an object';
}

/** "1–256", for a range that is counted from 0. */
export const span = (first: number, count: number): string =>
  `${formatCount(first + 1)}–${formatCount(first + count)}`;
