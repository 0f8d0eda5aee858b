// What a policy chunk holds of products. A chunk whose policies all take standard has none of these columns.
import type { Policy, Term } from '#policy';

export type TermColumn = 'product' | `term${'Count' | 'Name' | 'Kind' | 'Value'}`;

/** A word is stored as its place, and a list as its length and then its months. */
const [NUMBER, WORD, LIST] = [0, 1, 2];
/** In `termCount`, a policy of standard. */
const NO_TERMS = -1;

export function encodeTerms(
  policies: readonly Policy[],
  place: (word: string) => number,
): Partial<Record<TermColumn, number[]>> {
  if (policies.every(({ product, terms }) => !product && !terms)) return {};
  const entries = policies.flatMap(({ terms = {} }) => Object.entries(terms));
  return {
    product: policies.map(({ product = 0 }) => product),
    termCount: policies.map(({ terms }) => (terms ? Object.keys(terms).length : NO_TERMS)),
    termName: entries.map(([name]) => place(name)),
    termKind: entries.map(([, term]) =>
      typeof term === 'number' ? NUMBER : typeof term === 'string' ? WORD : LIST,
    ),
    termValue: entries.flatMap(([, term]) =>
      typeof term === 'number' ? term : typeof term === 'string' ? place(term) : [term.length, ...term],
    ),
  };
}

/** Call the result once for each policy, in order. */
export function termDecoder(
  { termCount, termName = [], termKind = [], termValue = [] }: Partial<Record<TermColumn, ArrayLike<number>>>,
  words: readonly (string | null)[],
): (i: number) => Policy['terms'] {
  let [entry, at] = [0, 0];
  return (i) => {
    if (!termCount || termCount[i] === NO_TERMS) return undefined;
    const terms: Record<string, Term> = {};
    for (const end = entry + termCount[i]; entry < end; entry++) {
      const [kind, value] = [termKind[entry], termValue[at++]];
      terms[words[termName[entry]] as string] =
        kind === NUMBER
          ? value
          : kind === WORD
            ? (words[value] as string)
            : Array.from({ length: value }, () => termValue[at++]);
    }
    return terms;
  };
}
