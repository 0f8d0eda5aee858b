import { bytesSource, readPortfolio } from '../index.js';

export const sourceOf = (content) => (content.open ? content : bytesSource('in.csv', content));

export async function readBook(content, options = {}) {
  const book = [];
  const summary = await readPortfolio(
    sourceOf(content),
    { valuationDate: '2026-09-30', ...options },
    (policy) => {
      book.push(policy);
    },
  );
  return { book, ...summary };
}

const USUAL = { sex: 'M', age: '60', term_months: '120', account_value: '1000' };

/** A book with a row for each set of changes to an ordinary policy. A column that is undefined is left out. */
export function bookOf(...changes) {
  const rows = changes.map((change, i) => ({ policy_id: `P${i + 1}`, ...USUAL, ...change }));
  const headers = [
    ...new Set(rows.flatMap((row) => Object.keys(row).filter((key) => row[key] !== undefined))),
  ];
  return [headers, ...rows.map((row) => headers.map((header) => row[header] ?? ''))]
    .map((cells) => cells.join(';'))
    .join('\n');
}
