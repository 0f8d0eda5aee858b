import { distance } from 'fastest-levenshtein';
import { nameKey } from './names.js';

/** The candidate that `word` is most likely a misspelling of, if any is near enough. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(nameKey(word), nameKey(candidate));
    if (edits < least && edits < candidate.length) [best, least] = [candidate, edits];
  }
  return best;
}

/** The end of a message about a value that no row has. It lists none, since a column may hold people's names. */
export function nearMatch(word: string, candidates: Iterable<string>): string {
  const near = nearest(word, candidates);
  return near === undefined ? '' : `; did you mean "${near}"?`;
}

/** The end of a message about an unknown name: the nearest known one, or else the list. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const near = nearMatch(word, candidates);
  if (near || candidates.length === 0) return near;
  return `; expected one of ${candidates.slice(0, 20).join(', ')}${candidates.length > 20 ? ', …' : ''}`;
}
