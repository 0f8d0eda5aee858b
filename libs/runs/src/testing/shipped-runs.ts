// One small book under a shipped product, for tests of whole runs.
import { expect } from '@jest/globals';
import { blackScholes, runInMemory, specOf } from './memory.js';

export const csv = (...rows) => {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return [columns, ...rows.map((row) => columns.map((column) => row[column] ?? ''))].join('\n');
};
export const SAVER = {
  policy_id: 'A',
  sex: 'F',
  age: 40,
  term_months: 36,
  duration_months: 12,
  account_value: 1000,
  premium: 1200,
  premium_frequency: 'yearly',
  premium_load: 0.1,
};
export const STILL = { curve: { flatRate: 0 }, indices: { equity: blackScholes(0) } };
export const CAPITAL = { kind: 'capital', regime: 'solvency2', entity: { symmetricAdjustment: 0 } };
export const near = (value) => expect.closeTo(value, 7);
export const sum = (count, term) =>
  Array.from({ length: count }, (_, i) => term(i)).reduce((a, b) => a + b, 0);

/** With no interest, growth or deaths unless they are given. */
export const run = ({ entry, assumptions, rows = [SAVER], files, ...changes } = {}) =>
  runInMemory(
    specOf({
      products: [{ name: 'unit-linked', ...entry }],
      market: STILL,
      scenarios: { count: 2 },
      assumptions: { mortality: 'none', ...assumptions },
      ...changes,
    }),
    { 'book.csv': csv(...rows), ...files },
  );
export const flowOf = async (name, changes) => (await run(changes)).figures.flows[name].presentValue;
