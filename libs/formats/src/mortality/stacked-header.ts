// The ONS and the Society of Actuaries head a table with two rows, such as "Males" and "Females" over "qx" and "qx".
import { textOf, type Row } from '../table/grid.js';
import { keyOf } from '../table/header.js';
import { isNumber } from '../table/numbers.js';

export const AGE_KEYS = ['age', 'x', 'age(x)', 'agex', 'attainedage', 'age(years)', 'âge', 'alter'];

/** How far above the names the row of groups may be. */
const MOST_ROWS_ABOVE = 2;

const isAge = (text: string): boolean => AGE_KEYS.includes(keyOf(text));
const textsOf = ({ cells }: Row): string[] => cells.map(textOf);

/**
 * The lower row under the upper one's groups, if each name that it repeats comes once for each group. The order of the
 * repeats decides, because a merged heading may be written over any column of its group.
 */
function stacked(upper: readonly string[], lower: readonly string[]): string[] | undefined {
  const groups = [...new Set(upper.filter((text) => text !== '' && !isAge(text)))];
  const keys = lower.map((text) => (isAge(text) ? 'age' : keyOf(text)));
  const places = new Map<string, number[]>();
  keys.forEach((key, i) => key !== '' && places.set(key, [...(places.get(key) ?? []), i]));
  const grouped = (key: string): boolean => places.get(key)?.length === groups.length;
  if (groups.length < 2 || !keys.some((key) => key !== 'age' && grouped(key))) return undefined;
  return lower.map((text, i) => {
    if (text === '') return isAge(upper[i] ?? '') && !places.has('age') ? upper[i] : '';
    const repeat = places.get(keys[i])?.indexOf(i) ?? 0;
    return grouped(keys[i]) && !(keys[i] === 'age' && repeat === 0) ? `${groups[repeat]} ${text}` : text;
  });
}

export function unstackHeader(rows: readonly Row[]): readonly Row[] {
  const at = rows.findIndex((row) => textsOf(row).filter(isNumber).length >= 2) - 1;
  if (at < 1 || rows[at].cells.length > 1000) return rows;
  for (let above = at - 1; above >= Math.max(0, at - MOST_ROWS_ABOVE); above--) {
    const cells = stacked(textsOf(rows[above]), textsOf(rows[at]));
    if (!cells) continue;
    const emptied = rows.slice(above, at).map((row) => ({ ...row, cells: [] }));
    return [...rows.slice(0, above), ...emptied, { ...rows[at], cells }, ...rows.slice(at + 1)];
  }
  return rows;
}
