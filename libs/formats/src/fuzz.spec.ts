import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { FILE_KINDS } from './index.js';
import { DAILY_YIELDS, delimited, inspect, SAMPLES, SMITH_WILSON, SOA_CSV } from './testing/samples.js';
import { workbook } from './testing/workbook.js';

const PUBLISHED = {
  mortality: [SOA_CSV],
  improvement: [SOA_CSV.replace('Insured Lives Mortality', 'Projection Scale')],
  curve: [DAILY_YIELDS, SMITH_WILSON],
  scenarios: [`1${',1.01'.repeat(13)}\n`.repeat(2)],
};
const WORDS = [
  '',
  'Total',
  '%',
  'months',
  '(1)',
  '$',
  '1,234',
  '1e999',
  '-0',
  '0',
  '1',
  'NaN',
  '"',
  '__proto__',
  'constructor',
  '* note',
  '01/02/2026',
  'Table # ',
];

const word = fc.constantFrom(...WORDS);
const edits = (value) => fc.array(fc.tuple(fc.nat(5000), value), { minLength: 1, maxLength: 3 });
const edited = (parts, changes) =>
  changes.reduce((all, [at, value]) => all.with(at % all.length, value), parts);

// An inspection runs the kind's reader, and lets through any error but an InputError.
test.each(FILE_KINDS)('any bytes give %s or a fault with a cause', async (kind) => {
  const texts = fc.constantFrom(delimited(SAMPLES[kind]), ...(PUBLISHED[kind] ?? []));
  const files = fc.oneof(
    texts.map((text) => Buffer.from(text)),
    fc.constant(workbook([{ name: 'S', rows: SAMPLES[kind] }])),
  );
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    fc.tuple(files, edits(fc.nat(255))).map(([file, changes]) => edited(file, changes)),
    fc.tuple(files, fc.nat(2000)).map(([file, end]) => file.subarray(0, end % file.length)),
    {
      weight: 4,
      arbitrary: fc
        .tuple(texts, edits(word))
        .map(([text, changes]) => edited(text.split(/([,\n])/), changes).join('')),
    },
  );
  const name = fc.constantFrom(...SAMPLES[kind][0], '__proto__', '-');
  const options = fc.oneof(
    { weight: 3, arbitrary: fc.constant({}) },
    fc.record(
      {
        decimalMark: fc.constantFrom('point', 'comma'),
        encoding: fc.constantFrom('utf-8', 'utf-16', 'shift_jis'),
        columns: fc.dictionary(name, name, { maxKeys: 2 }),
        constants: fc.dictionary(name, word, { maxKeys: 1 }),
      },
      { requiredKeys: [] },
    ),
  );
  const outcomes = new Set();
  const property = fc.asyncProperty(bytes, options, async (file, given) => {
    const { ok, faults, content, columns, preview } = await inspect(kind, file, given);
    outcomes.add(ok);
    expect(faults.length === 0).toBe(ok);
    expect(faults.filter(({ cause }) => /^$|undefined|\[object/.test(cause))).toEqual([]);
    expect(preview.filter(({ cells }) => cells.length !== columns.length)).toEqual([]);
    JSON.stringify(content, (key, value) => {
      if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
      return value;
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
  expect(outcomes.size).toBe(2);
});
