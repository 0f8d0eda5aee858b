import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { InputError } from '#errors';
import {
  bytesSource,
  fileSource,
  parseDocument,
  readCurves,
  readFundMap,
  readMortality,
  readScenarios,
} from '../index.js';
import { bookOf, readBook } from '../testing/read.js';
import { STYLE, workbook } from '../testing/workbook.js';
import { delimitedGrid } from './delimited.js';

const HEADER = 'policy_id,sex,age,term_months,account_value,base_fee,region';
const CLEAN = `${HEADER}\n007,M,60.5,120,1234567.5,0.0035,Zürich\n008,F,45,36,900,0.02,"Cape Town, ""CBD"""\n`;
const figures = async (content) => (await readBook(content)).book.map(({ row, ...policy }) => policy);
const accounts = async (...cells) =>
  (await readBook(bookOf(...cells.map((account_value) => ({ account_value }))))).book.map(
    (p) => p.holdings[0].value,
  );

describe('forms of a text file', () => {
  test('the clean file', async () => {
    expect(await figures(CLEAN)).toMatchObject([
      {
        id: '007',
        ageMonths: 726,
        baseFee: 0.0035,
        holdings: [{ value: 1234567.5 }],
        labels: { region: 'Zürich' },
      },
      { id: '008', labels: { region: 'Cape Town, "CBD"' } },
    ]);
  });

  test.each([
    ['a byte-order mark', `\uFEFF${CLEAN}`],
    ['UTF-16 with a mark', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
    ['UTF-16 with no mark', iconv.encode(CLEAN, 'utf-16be')],
    ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    ['CR line ends', CLEAN.replaceAll('\n', '\r')],
    ['mixed line ends', CLEAN.replace('\n', '\r\n')],
    [
      'titles and blank rows',
      `sep=,\nIn force; all, at 30 September\n\n${CLEAN.replace('\n008', '\n,,,\n\n008')}\n\x1a`,
    ],
    ['a delimiter ending each line', CLEAN.replaceAll('\n', ',\n')],
    ['spaces around cells', CLEAN.replace(',"Cape', ' , "Cape').replace('60.5', '\u00a060.5 ')],
    [
      'other spellings of headers',
      CLEAN.replace(HEADER, 'Policy ID,SEX, Age ,termMonths,account.value,Base-Fee,region'),
    ],
    ['row names', `,${CLEAN.replace('\n007', '\n0,007').replace('\n008', '\n1,008')}`],
    [
      'a French spreadsheet',
      `${HEADER.replaceAll(',', ';')}\n007;M;60,5;120;1\u202f234\u202f567,5;0,35 %;Zürich\n008;F;45;36;900;2%;"Cape Town, ""CBD"""`,
    ],
    [
      'tabs and a per-cent header',
      `${HEADER.replaceAll(',', '\t').replace('fee', 'fee (%)')}\n007\tM\t60.5\t120\t1,234,567.50\t0.35\tZürich\n008\tF\t45\t36\t900\t2\tCape Town, "CBD"`,
    ],
  ])('%s gives the same policies', async (_, content) => {
    expect(await figures(content)).toEqual(await figures(CLEAN));
  });

  test.each(['utf-8', 'utf-16le', 'utf-16be'])('%s may arrive a byte at a time', async (encoding) => {
    const text = CLEAN.replaceAll('\n', '\r\n').replace('Zürich', '𠮷田');
    const source = {
      name: 'in.csv',
      async *open() {
        for (const byte of iconv.encode(text, encoding, { addBOM: true })) yield Uint8Array.of(byte);
      },
    };
    expect((await readBook(source)).book).toEqual((await readBook(text)).book);
  });

  test('splitting lines gives the rows that the parser does', async () => {
    const rowsOf = async (chunks) => {
      const rows = [];
      for await (const batch of delimitedGrid('a', { open: () => chunks }, ',').batches())
        rows.push(...batch);
      return rows;
    };
    const chunks = fc.array(fc.string({ unit: fc.constantFrom(...'a1, \r\n'), maxLength: 8 }));
    const property = fc.asyncProperty(chunks, async (rest) => {
      expect(await rowsOf(['x,', ...rest])).toEqual(await rowsOf([`"x",${rest.join('')}`]));
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('a code page that shows only on the last line is found, and named', async () => {
    const text = bookOf(
      ...Array.from({ length: 12_000 }, (_, i) => ({ region: i === 11_999 ? 'Île €' : 'North' })),
    );
    const { book, warnings } = await readBook(iconv.encode(text, 'windows-1252'));
    expect(book.at(-1).labels.region).toBe('Île €');
    expect(warnings).toEqual([expect.stringContaining('Windows-1252')]);
  });

  test('rows are numbered as an editor shows them', async () => {
    const text = `Title\r\n\r\n${HEADER}\r\n1,M,60,12,1,0,"two\r\nlines"\r\n\r\n2,M,60,12,1,0,x\r\n`;
    expect((await readBook(text)).book.map(({ row }) => row)).toEqual([4, 7]);
  });

  test.each([
    ['', 'in.csv: the file is empty'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'save it as .xlsx'],
    [`${CLEAN}\0`, 'zero bytes'],
    [
      Buffer.concat([Buffer.from(CLEAN), Buffer.from('9,M,1,1,1,0,\xe9', 'latin1')]),
      'mixes UTF-8 with another encoding',
    ],
    ['a,b\n1,2', 'expected a header row with policy_id'],
    [`${HEADER},Base Fee\n`, 'row 1, column Base Fee: the header repeats "base_fee"'],
    [`${CLEAN}9,M,60,12,1`, 'row 4: the row has 5 cells and the header has 7'],
    [`${CLEAN}9,M,60,12,1,000,0,`, 'row 4: the row has 8 cells'],
    [`${HEADER}\n9,M,60,12,1,000,0,\n10,M,60,12,1,0,x`, 'row 2: the row has 8 cells'],
    [`${HEADER},\n9,M,60,12,1,000,0,y,`, 'row 2, column 8: "y" is in a column with no header'],
    [`${CLEAN}9,M,60,12,1,0,"open\n10,M,60,12,1,0,x`, 'row 4: a quotation mark opens a cell'],
    [`${CLEAN}9,M,60,12,1,0,"open\n10,M,60,12,1,0,shut"`, 'row 4: a quotation mark opens a cell'],
    [`9,M,60,12,1,0,x\n${CLEAN}`, 'row 1: this looks like data'],
    [CLEAN + ','.repeat(1_200_000), 'over a million characters'],
  ])('refusal %#', async (content, message) => {
    await expect(readBook(content)).rejects.toThrow(message);
  });

  test('a missing file is bad input', async () => {
    await expect(readBook(fileSource('no/such.csv'))).rejects.toThrow(
      new InputError('such.csv: there is no such file'),
    );
  });
});

describe('decimal marks', () => {
  test.each([
    [
      ['1,234', '0,5'],
      [1.234, 0.5],
    ],
    [
      ['1,234', '0.5'],
      [1234, 0.5],
    ],
    [
      ['1.234', '1.234.567'],
      [1234, 1234567],
    ],
    [
      ['1.234', '1234.567'],
      [1.234, 1234.567],
    ],
    [
      ["1'234.5", '12,34,567', '1.5E+3', '.5', '+2', '-0'],
      [1234.5, 1234567, 1500, 0.5, 2, 0],
    ],
  ])('%j', async (cells, values) => expect(await accounts(...cells)).toEqual(values));

  test('evidence far down a column outranks the other columns', async () => {
    const rows = Array.from({ length: 9000 }, (_, i) => ({
      age: '60.5',
      account_value: i < 8999 ? '1,234' : '0,5',
    }));
    expect((await readBook(bookOf(...rows))).book[0].holdings[0].value).toBe(1.234);
  });

  test('a column with no evidence follows the others, and says so', async () => {
    const { book, warnings } = await readBook(bookOf({ account_value: '1.234', base_fee: '0,02' }));
    expect(book[0].holdings[0].value).toBe(1234);
    expect(warnings).toEqual([expect.stringContaining('"." was read as a thousands separator')]);
  });

  test.each([
    [['1.234'], '"1.234" could be 1.234 or 1234'],
    [
      ['0.5', '0,5'],
      'row 3, column account_value: "0,5" does not use a decimal point, as "0.5" on row 2 does',
    ],
    [['5%'], 'a percentage has no meaning'],
    ...['1,23,4', '12 34', '0x10', 'NaN', 'Infinity', '1e999', '-', '#N/A', '1.2.3'].map((cell) => [
      [cell],
      'is not a number',
    ]),
  ])('%j is refused', (cells, message) => expect(accounts(...cells)).rejects.toThrow(message));
});

describe('workbooks', () => {
  const header = ['policy_id', 'sex', 'birth_date', 'term_months', 'account_value', 'base_fee (%)'];
  const row = [
    { value: 7, style: STYLE.padded },
    'M',
    { value: 21916, style: STYLE.date },
    12,
    1.234,
    { value: 0.02, style: STYLE.percent },
  ];
  const sheet = (...rows) => ({ name: 'Book', rows: [header, ...rows] });

  test('cells mean what the sheet shows', async () => {
    const notes = { name: 'Notes', rows: [['Read me']] };
    const old = { ...sheet(row), name: 'Old', state: 'hidden' };
    const { book } = await readBook(workbook([notes, old, sheet(row, [], [8, 'F', 21916, 12, 5, 1.5])]));
    // Serial 21916 is 1 January 1960.
    expect(book).toMatchObject([
      { id: '00007', row: 2, ageMonths: 800, baseFee: 0.02, holdings: [{ value: 1.234 }] },
      { id: '8', row: 4, ageMonths: 800, baseFee: 0.015 },
    ]);
  });

  test('the 1904 date system is four years later', async () => {
    const { book } = await readBook(workbook([sheet(row, [8, 'F', 21916, 12, 5])], { date1904: true }));
    expect(book.map(({ ageMonths }) => ageMonths)).toEqual([752, 752]);
  });

  test('a column that is partly dates and partly text is flagged', async () => {
    const { warnings } = await readBook(workbook([sheet(row, [8, 'F', '25/04/1960', 12, 5])]));
    expect(warnings).toEqual([expect.stringContaining('swapped some days and months')]);
  });

  test.each([
    ['each hold such a table', () => workbook([sheet(row), { ...sheet(row), name: 'More' }])],
    ['NO SAVED RESULT', () => workbook([sheet(row.with(5, { xml: '<f>1+1</f><v></v>' }))])],
    [
      'row 2: the cells F2:F3 are merged',
      () => workbook([{ ...sheet(row), after: '<mergeCells><mergeCell ref="F2:F3"/></mergeCells>' }]),
    ],
    ['over 100 times its size', () => workbook([sheet(row)], { extra: { 'xl/big.xml': ' '.repeat(17e6) } })],
    ['the workbook is damaged', () => workbook([sheet(row)]).subarray(0, 500)],
  ])('refusal: %s', (message, make) => expect(readBook(make())).rejects.toThrow(message));

  test('a part that understates its size is stopped', async () => {
    const bytes = Buffer.from(workbook([{ ...sheet(row), after: '<a/>'.repeat(50_000) }]));
    // In the archive's directory, a part's unpacked size stands 22 bytes before its name.
    bytes.writeUInt32LE(100, bytes.lastIndexOf('xl/s0.xml') - 22);
    await expect(readBook(bytes)).rejects.toThrow(/damaged \(too many bytes/);
  });
});

test('damaged files give a result or an InputError, and nothing else', async () => {
  const document = async (source, bytes) => parseDocument(source.name, bytes);
  const xml =
    '<XTbML><Table><MetaData><AxisDef id="Age"/></MetaData><Values><Axis><Y t="1">0.1</Y><Y t="2">1</Y></Axis></Values></Table></XTbML>';
  const samples = [
    [(source) => readBook(source), CLEAN],
    [
      (source) => readBook(source),
      workbook([{ name: 'A', rows: [HEADER.split(','), ['1', 'M', 60, 12, 1]] }]),
    ],
    [readMortality, 'age,lx_male,qx_female\n60,100,0.1\n61,50,1\n'],
    [readMortality, xml],
    [readCurves, 'term,rate,df\n6M,1%,0.99\n2,0.02,0.9\n'],
    [readFundMap, 'fund,a,b\nx,0.5,0.5\n'],
    [readScenarios, 'scenario,month,deflator,a\n1,0,1,1\n1,1,0.9,2\n'],
    [document, '{"a": [1, {"b": null}]}'],
    [document, 'a: &x\n  b: [1, 2]\nc: *x\n'],
  ];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from(',;"\n\r.0-%<')));
  const edits = fc.array(fc.tuple(fc.nat(5000), byte), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fc.constantFrom(...samples), edits, async ([read, sample], changes) => {
    const bytes = Buffer.from(sample);
    for (const [at, value] of changes) bytes[at % bytes.length] = value;
    await read(bytesSource('in', bytes), bytes).catch((error) => expect(error).toBeInstanceOf(InputError));
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
