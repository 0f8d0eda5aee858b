import { textOf, type Cell, type Row } from './grid.js';
import { isNumber } from './numbers.js';

const TOTAL =
  /^(?:(?:grand|sub|control)[ -]?)?(?:totals?|totaal|totaux|sum|summe|somme|gesamt)(?: général)?:?(?: \(?\d+ \p{L}+\)?)?$/iu;
const NOTE_MARK = /^(?:[*†‡]|# |[([]\w[)\]] |(?:notes?|sources?|nb)\s?:)/i;
const WORDS = /\p{L}{2}\S*\s+\S/u;
const SENTENCE = /\p{L}{2}\S*\s+\S+\s+\S/u;

const firstText = ({ cells }: Row): string => textOf(cells.find((cell) => cell !== ''));
const filledAfterFirst = ({ cells }: Row): Cell[] => cells.filter((cell) => cell !== '').slice(1);
const isFigure = (cell: Cell): boolean => typeof cell === 'object' || isNumber(cell);

/** "Total" and then figures alone, so that a policy of that name, which has a sex, is still a policy. */
export const isTotalsRow = (row: Row): boolean =>
  TOTAL.test(firstText(row)) && filledAfterFirst(row).every(isFigure);

/** Prose, which a delimiter in it may have cut into several cells. `width` is that of the header. */
export function isNote(row: Row, width: number): boolean {
  const text = firstText(row).slice(0, 200);
  const marked = NOTE_MARK.test(text);
  if (!marked && !WORDS.test(text)) return false;
  const others = filledAfterFirst(row);
  if (others.length === 0) return true;
  return !others.some(isFigure) && (marked || (SENTENCE.test(text) && others.length + 1 < width));
}
