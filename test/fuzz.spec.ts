// Any bytes give a reading or a clear fault, in a process whose memory and time are capped.
import { fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { FILE_KINDS } from '#formats';
import { LAYOUTS } from '../libs/formats/src/testing/layouts.js';
import {
  DAILY_YIELDS,
  delimited,
  SAMPLES,
  SMITH_WILSON,
  SOA_CSV,
} from '../libs/formats/src/testing/samples.js';
import { workbook } from '../libs/formats/src/testing/workbook.js';

const RUNS = Number(process.env.HIGHWATER_PROPERTY_RUNS ?? 150);
/** The time is for one file. It is there to catch a hang, and is many times what any of them takes. */
const CAPS = { heapMegabytes: 256, megabytes: 600, seconds: 30 };

let child;
afterAll(() => child?.kill('SIGKILL'));

function read(kind, content, options = {}, { heapMegabytes, seconds } = CAPS) {
  if (!child?.connected)
    child = fork(new URL('support/capped-reader.js', import.meta.url), {
      execArgv: [`--max-old-space-size=${heapMegabytes}`],
      serialization: 'advanced',
      stdio: 'ignore',
    });
  const reader = child;
  return new Promise((resolve) => {
    const timer = setTimeout(() => reader.kill('SIGKILL'), 1000 * seconds);
    const finish = (outcome) => {
      clearTimeout(timer);
      reader.removeAllListeners('message').removeAllListeners('exit');
      resolve(outcome);
    };
    reader
      .on('message', finish)
      .on('exit', (_, signal) => finish({ crash: signal === 'SIGKILL' ? 'out of time' : 'out of memory' }));
    reader.send({ kind, bytes: Buffer.from(content), options }, () => undefined);
  });
}

async function expectReadingOrFault(kind, content, options?) {
  const { crash, ok, faults, megabytes } = await read(kind, content, options);
  expect(crash).toBeUndefined();
  expect(megabytes).toBeLessThan(CAPS.megabytes);
  expect(faults.length === 0).toBe(ok);
  expect(faults.filter(({ cause }) => /^$|undefined|\[object/.test(cause))).toEqual([]);
  return ok;
}

const TABLE_KINDS = FILE_KINDS.filter((kind) => !['product', 'basis', 'parameters'].includes(kind));

const XTBML =
  '<XTbML><ContentType>Mortality</ContentType><Table><ScalingFactor>0</ScalingFactor><AxisDef id="Age">' +
  '<Increment>1</Increment></AxisDef><Values><Axis><Y t="60">0.1</Y><Y t="61">1</Y></Axis></Values></Table></XTbML>';
const PUBLISHED = {
  portfolio: [LAYOUTS.prophet],
  mortality: [SOA_CSV, XTBML, LAYOUTS.ons, LAYOUTS.hmdRates, LAYOUTS.retirementPlans],
  improvement: [SOA_CSV.replace('Insured Lives Mortality', 'Projection Scale'), LAYOUTS.improvementScale],
  curve: [DAILY_YIELDS, SMITH_WILSON, LAYOUTS.bankShortEnd],
  scenarios: [`1${',1.01'.repeat(13)}\n`.repeat(2)],
  table: ['age\\plan,1,5+\n60,0.1,2%\n70+,0.2,'],
  history: [LAYOUTS.tickers, 'Date,Close\n12/31/99,100\n01/03/00,101'],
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
  '!',
  '*',
  '##END##',
  'Males',
  'years:',
  'per 1000',
];

const word = fc.constantFrom(...WORDS);
const edits = (value) => fc.array(fc.tuple(fc.nat(5000), value), { minLength: 1, maxLength: 3 });
const edited = (parts, changes) =>
  changes.reduce((all, [at, value]) => all.with(at % all.length, value), parts);

const garbled = (texts) =>
  fc.tuple(texts, edits(word)).map(([text, changes]) => edited(text.split(/([,\n<>" ])/), changes).join(''));
const damaged = (files) =>
  fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    fc.tuple(files, edits(fc.nat(255))).map(([file, changes]) => edited(file, changes)),
    fc.tuple(files, fc.nat(2000)).map(([file, end]) => file.subarray(0, end % file.length)),
  );
const zipOf = (parts) => zipSync(parts, { mtime: new Date(2020, 0, 1) });
const bytesOf = (text) => new Uint8Array(strToU8(text));

/** A sound archive with a damaged part, which no checksum stops. */
function garbledWorkbook(book) {
  const parts = unzipSync(book);
  return fc
    .constantFrom(...Object.keys(parts))
    .chain((path) =>
      garbled(fc.constant(strFromU8(parts[path]))).map((xml) => zipOf({ ...parts, [path]: bytesOf(xml) })),
    );
}

test.each(TABLE_KINDS)('any bytes give %s or a fault with a cause', async (kind) => {
  const texts = fc.constantFrom(delimited(SAMPLES[kind]), ...(PUBLISHED[kind] ?? []));
  const book = workbook([{ name: 'S', rows: SAMPLES[kind] }]);
  const files = fc.oneof(
    texts.map((text) => Buffer.from(text)),
    texts.map((text) => gzipSync(text)),
    texts.map((text) => zipOf({ 'in.csv': bytesOf(text) })),
    fc.constant(book),
  );
  const bytes = fc.oneof(
    { weight: 3, arbitrary: damaged(files) },
    { weight: 4, arbitrary: garbled(texts) },
    garbledWorkbook(book),
  );
  const name = fc.constantFrom(...SAMPLES[kind][0], '__proto__', '-');
  const byName = (value) => fc.dictionary(name, value, { maxKeys: 2 });
  const options = fc.oneof(
    { weight: 3, arbitrary: fc.constant({}) },
    fc.record(
      {
        decimalMark: fc.constantFrom('point', 'comma'),
        encoding: fc.constantFrom('utf-8', 'utf-16', 'shift_jis'),
        columns: byName(name),
        constants: byName(word),
        codes: byName(fc.dictionary(word, word, { maxKeys: 2 })),
        select: byName(word),
      },
      { requiredKeys: [] },
    ),
  );
  const outcomes = new Set();
  const property = fc.asyncProperty(
    bytes,
    options,
    async (file, given) => void outcomes.add(await expectReadingOrFault(kind, file, given)),
  );
  await fc.assert(property, { seed: 1, numRuns: RUNS });
  expect(outcomes.size).toBe(2);
});

const DOCUMENTS = {
  specification: [
    'a: &x { file: b, codes: { c: { 01: 1.5 } } }\nb: [{ where: { d: [007, *x] } }]',
    '{"a": [1, "b", {"c": null}]}',
  ],
  product: [readFileSync(new URL('../examples/endowment/endowment.yaml', import.meta.url), 'utf8')],
  parameters: ['regime: sam\nparameters:\n  lapse.mass: 0.7\n  operational.linkedAssets: [[0, 0.001]]\n'],
  basis: ['assumptions:\n  mortality: none\n  lapse: { rate: 0.05 }\n'],
};

test.each(Object.keys(DOCUMENTS))('any bytes give a %s or a fault with a cause', async (kind) => {
  const texts = fc.constantFrom(...DOCUMENTS[kind]);
  const bytes = fc.oneof(damaged(texts.map((text) => Buffer.from(text))), garbled(texts));
  await fc.assert(
    fc.asyncProperty(bytes, async (file) => void (await expectReadingOrFault(kind, file))),
    { seed: 1, numRuns: RUNS },
  );
});

// Each of these starts a process, so there are few.
test('a damaged Parquet file gives a reading or a fault with a cause', async () => {
  const [names, ...rows] = SAMPLES.mortality;
  const columnData = names.map((name, i) => ({ name, data: rows.map((cells) => cells[i]) }));
  const file = Buffer.from(parquetWriteBuffer({ columnData }));
  const bytes = edits(fc.nat(255)).map((changes) => edited(file, changes));
  const property = fc.asyncProperty(
    bytes,
    async (each) => void (await expectReadingOrFault('mortality', each)),
  );
  await fc.assert(property, { seed: 1, numRuns: Math.ceil(RUNS / 15) });
});

/** Small files that are made to cost as much as they can. Each takes the kind's own header and first row. */
const COSTLY = {
  'a header of many names': ([header, row]) => {
    const more = Array.from({ length: 1900 }, (_, i) => (i % 2 ? header[i % header.length] : `fund_${i}`));
    return delimited([
      [...header, ...more],
      [...row, ...more.map(() => 1)],
    ]);
  },
  'a very wide header': ([header]) =>
    delimited([[...header, ...Array.from({ length: 8000 }, (_, i) => (i % 2 ? 'id' : `c${i}`))]]),
  'a long title and a long header': ([header, row]) =>
    delimited([
      [`monthly ${' -'.repeat(40_000)}x`],
      [...header, `a${' ('.repeat(40_000)}x`],
      [...row, `${'1 '.repeat(40_000)}x`],
    ]),
  'rows whose last cell is far to the right': ([header]) =>
    workbook([{ name: 'S', rows: [header], after: '<row><c r="XFD1"><v>1</v></c></row>'.repeat(4000) }]),
  'gzip that unpacks a thousandfold': () => BOMB,
};
const BOMB = Buffer.concat(Array(200).fill(gzipSync('1,2\n'.repeat(2_500_000))));

test.each(Object.keys(COSTLY))('%s stays within the caps', async (name) => {
  for (const kind of name.startsWith('gzip') ? ['portfolio'] : TABLE_KINDS)
    await expectReadingOrFault(kind, COSTLY[name](SAMPLES[kind])).catch((error) => {
      throw new Error(`${kind}: ${error.message}`);
    });
});

test('the caps stop a reader that passes them', async () => {
  const book = delimited([SAMPLES.history[0], ...Array(50_000).fill(SAMPLES.history[1])]);
  expect(await read('history', book, {}, { ...CAPS, seconds: 0 })).toEqual({ crash: 'out of time' });
  expect(await read('history', book, {}, { ...CAPS, heapMegabytes: 8 })).toEqual({ crash: 'out of memory' });
});
