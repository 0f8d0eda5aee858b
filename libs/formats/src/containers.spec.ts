import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from '@jest/globals';
import { zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { syntheticBook, SYNTHETIC_MARKET } from '#policy';
import { bytesSource, packTable, portfolioCsv } from './index.js';
import { parquetGrid } from './table/parquet.js';
import { readBook } from './testing/read.js';
import { contentOf, delimited, inspect, refusalOf, SAMPLES } from './testing/samples.js';
import { workbook } from './testing/workbook.js';

const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([path, content]) => [path, new Uint8Array(Buffer.from(content))]),
    ),
  );
const parquetOf = (columnData, more = {}) => new Uint8Array(parquetWriteBuffer({ columnData, ...more }));
const TABLE = delimited(SAMPLES.mortality);
const RATES = [0.0125, 0.25, 1];

test.each(Object.keys(SAMPLES))('%s is the same in gzip and in zip', async (kind) => {
  const text = delimited(SAMPLES[kind]);
  const plain = await contentOf(kind, text);
  expect(await contentOf(kind, gzipSync(text))).toEqual(plain);
  expect(await contentOf(kind, zipOf({ 'q3/': '', 'q3/in.csv': text, '__MACOSX/q3/._in.csv': 'x' }))).toEqual(
    plain,
  );
});

describe('archives', () => {
  const several = zipOf({
    'a/read me.txt': 'Tables',
    'a/Table.xlsx': workbook([{ name: 'S', rows: SAMPLES.mortality }]),
  });

  test('one of several files is chosen by member', async () => {
    expect(await refusalOf('mortality', several)).toContain(
      'set member to one of "a/read me.txt", "a/Table.xlsx"',
    );
    const { content, format } = await inspect('mortality', several, { member: 'table.xlsx' });
    expect([content.table.rates, format]).toEqual([RATES, expect.stringContaining('packed with zip')]);
  });

  test.each([
    ['cut short', gzipSync(TABLE).subarray(0, -4), 'the gzip archive is damaged'],
    [
      'with a wrong checksum',
      gzipSync(TABLE).map((byte, i, all) => (i === all.length - 6 ? byte ^ 1 : byte)),
      'the gzip archive is damaged',
    ],
    ['inside another', gzipSync(gzipSync(TABLE)), 'holds another'],
    ['with no file', zipOf({}), 'holds no file'],
    ['of gzip that expands too far', gzipSync(TABLE + '\n'.repeat(17e6)), 'over 100 times its size'],
  ])('one %s is refused', async (_, file, cause) => {
    expect(await refusalOf('mortality', file)).toContain(cause);
  });
});

describe('Parquet', () => {
  test('each type means what it would in CSV', async () => {
    const file = parquetOf([
      { name: 'policy_id', type: 'INT64', data: [9007199254740993n, 2n] },
      { name: 'sex', type: 'STRING', data: ['F', ' M'] },
      { name: 'birth_date', type: 'TIMESTAMP', data: [new Date('1966-09-30'), new Date('1976-03-31')] },
      { name: 'term_months', type: 'INT32', data: [12, 24] },
      { name: 'account_value', type: 'DOUBLE', data: [1234.567, 0.1] },
      { name: 'base_fee', type: 'FLOAT', data: [0.015, null] },
      { name: 'open', type: 'BOOLEAN', data: [true, false] },
    ]);
    expect((await readBook(file)).book).toMatchObject([
      {
        id: '9007199254740993',
        row: 1,
        ageMonths: 720,
        holdings: [{ value: 1234.567 }],
        baseFee: 0.015,
        labels: { open: 'TRUE' },
      },
      { id: '2', row: 2, sex: 'M', ageMonths: 606, termMonths: 24, baseFee: 0, labels: { open: 'FALSE' } },
    ]);
  });

  const ones = (count) =>
    parquetOf([{ name: 'x', type: 'INT32', data: Array(count).fill(1) }], { rowGroupSize: count });

  test('a file that is cut short is refused', async () => {
    expect(await refusalOf('mortality', ones(3).subarray(0, -10))).toContain(
      'the Parquet file cannot be read',
    );
  });

  test.each([
    { heapMegabytes: 20, seconds: 60 },
    { heapMegabytes: 500, seconds: 0 },
  ])('the library is stopped at %j', async (limits) => {
    await expect(parquetGrid(bytesSource('in', ones(limits.seconds ? 500_000 : 3)), limits)).rejects.toThrow(
      'a group of its rows needs over',
    );
  });
});

describe('a book that we write', () => {
  const folder = mkdtempSync(join(tmpdir(), 'highwater-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const policies = [...syntheticBook({ count: 2100, seed: '1' })].map((policy, i) => ({
    ...policy,
    labels: { code: ['007', '7', '=1+1'][i % 3], band: String(i % 2) },
  }));
  const text = [
    ...portfolioCsv(policies, { funds: Object.keys(SYNTHETIC_MARKET.funds), labels: ['code', 'band'] }),
  ].join('');
  const read = async (file) =>
    JSON.stringify((await readBook(file)).book.map((policy) => ({ ...policy, row: 0 })));

  test.each([
    ['gz', '\x1f\x8b'],
    ['zip', 'PK'],
    ['parquet', 'PA'],
  ])('reads back from .%s to the bit', async (container, start) => {
    const [csv, file] = [join(folder, 'book.csv'), join(folder, container)];
    writeFileSync(csv, text);
    await packTable(csv, container, file, 'book.csv');
    expect(readFileSync(file).toString('latin1', 0, 2)).toBe(start);
    expect(await read(readFileSync(file))).toBe(await read(text));
  });
});
