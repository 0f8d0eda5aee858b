import { describe, expect, test } from '@jest/globals';
import { RepeatedIds } from './portfolio/repeated-ids.js';
import { PORTFOLIO } from './portfolio/shape.js';
import { parseNumber } from './table/numbers.js';
import { openTable } from './table/open.js';
import { bookOf, readBook, sourceOf } from './testing/read.js';
import { DAILY_YIELDS, inspect, SMITH_WILSON, SOA_CSV } from './testing/samples.js';
import { workbook } from './testing/workbook.js';

const HEADER = 'policy_id,sex,age,term_months,account_value';
const BOOK = `${HEADER}\nA,M,60,120,100\nB,F,50,60,250`;
const causes = async (...given) => (await inspect(...given)).faults.map(({ cause }) => cause).join('\n');

test.each([
  ['$1,234.50', 1234.5],
  ['-$5', -5],
  ['$-5', -5],
  ['($5.25)', -5.25],
  ['$ (5)', -5],
  ['5-', -5],
  ['12 EUR', 12],
  ['R12', 12],
  ['$ -', 0],
  ['-', undefined],
  ['(-5)', undefined],
  ['-(5)', undefined],
  ['$5%', undefined],
  ['5k', undefined],
  ['$5€', undefined],
  ['(5', undefined],
  ['1$2', undefined],
])('%s is %s', (text, value) => expect(parseNumber(text, 'point')).toBe(value));

test.each([
  [
    'two currencies',
    bookOf({ account_value: '$5' }, { account_value: '€5' }),
    {},
    /is in €, but earlier rows are in \$/,
  ],
  ['an open decimal mark', bookOf({ account_value: '1,234' }), {}, /could be 1234 or 1.234; set decimalMark/],
  [
    'another decimal mark',
    bookOf({ base_fee: '0.01' }),
    { decimalMark: 'comma' },
    /decimal comma, as decimalMark says/,
  ],
  [
    'money in thousands',
    BOOK.replace('\n', "\n,,years,months,R'000\n"),
    {},
    /unit "R'000" is not that of this column/,
  ],
  [
    'a term in another unit',
    BOOK.replace('\n', '\n,,years,years,EUR\n'),
    {},
    /unit "years" is not that of this column/,
  ],
  ['an unknown unit', BOOK.replace('\n', '\n,,,,(lakh)\n'), {}, /unit "lakh" is not that/],
  ['a row cut short', `${BOOK}\nC`, {}, /has 1 cells/],
  ['prose among the policies', BOOK.replace('\nB', '\nsee the note\nB'), {}, /has 1 cells/],
  [
    'an unknown header in a mapping',
    BOOK,
    { columns: { count: 'Anzahl' } },
    /"Anzahl", which is not a header/,
  ],
  [
    'an unknown name in a mapping',
    BOOK,
    { columns: { death_bse: 'account_value' } },
    /did you mean "death_base"/,
  ],
  ['a constant beside its column', BOOK, { constants: { sex: 'F' } }, /both stand for "sex"/],
  [
    'two synonyms',
    BOOK.replace('policy_id', 'id,Policy No').replace(/\n/g, '\n1,'),
    {},
    /both stand for "policy_id"/,
  ],
  ['an unknown encoding', BOOK, { encoding: 'base64' }, /"base64" is not known/],
  [
    'an unknown sheet',
    workbook([{ name: 'Book', rows: [['a']] }]),
    { sheet: 'Books' },
    /did you mean "Book"/,
  ],
  ['an issue age alone', BOOK.replace('age', 'issue_age'), {}, /needs duration_months or issue_date/],
])('%s is named', async (_, file, options, cause) =>
  expect(await causes('portfolio', file, options)).toMatch(cause),
);

test('a totals row is checked, and a policy called Total is kept', async () => {
  expect((await readBook(`${BOOK}\nTotal,,55,,350`)).warnings).toEqual([
    'in.csv, row 4: this row of totals is skipped',
  ]);
  expect((await readBook(`${BOOK}\nTotal,,,,450`)).warnings[1]).toMatch(
    /the total is 450, but the rows sum to 350/,
  );
  expect((await readBook(`${BOOK}\nTotal,M,40,12,7`)).book.map(({ id }) => id)).toEqual(['A', 'B', 'Total']);
});

test('merged cells do no harm in a footnote', async () => {
  const rows = [HEADER.split(','), ['A', 'M', 60, 120, 100], ['All figures are made up']];
  const after = '<mergeCells><mergeCell ref="A3:E3"/></mergeCells>';
  expect((await readBook(workbook([{ name: 'S', rows, after }]))).policies).toBe(1);
});

test('synonyms and units in headers give the same policies', async () => {
  const { book } = await readBook(
    BOOK.replace(HEADER, 'Policy No.,Gender,Age (years),Term (months),Fund Value (EUR)'),
  );
  expect(book).toEqual((await readBook(BOOK)).book);
});

test('a synonym beside our own name is a label', async () => {
  const { book } = await readBook(bookOf({ id: 'x', issue_age: '41' }));
  expect(book[0]).toMatchObject({ id: 'P1', ageMonths: 720, labels: { id: 'x', issue_age: '41' } });
});

test('model points count from issue, and have one guarantee each', async () => {
  const { book } = await readBook(
    'n,product,x,years,t,sa,av,where\n1,GMDB,50,10,30,120,100,A\n2,GMMB,40,5.5,0,90,80,B',
    {
      columns: {
        policy_id: 'n',
        guarantee_type: 'product',
        label_product: 'product',
        issue_age: 'x',
        policy_term_years: 'years',
        duration_months: 't',
        guarantee_base: 'sa',
        account_fund: 'where',
      },
      constants: { sex: 'F', rider_fee: 0.01 },
    },
  );
  expect(book).toMatchObject([
    {
      sex: 'F',
      ageMonths: 630,
      termMonths: 90,
      deathBase: 120,
      livingType: 'none',
      riderFee: 0.01,
      labels: { product: 'GMDB' },
    },
    {
      termMonths: 66,
      deathBase: 0,
      livingType: 'maturity',
      livingBase: 90,
      holdings: [{ fund: 'B', value: 80 }],
    },
  ]);
});

test('ids that share a fingerprint are not repeats', async () => {
  const table = await openTable(sourceOf(`${BOOK}\nC,M,1,1,1\nA,M,1,1,1`), PORTFOLIO);
  const ids = new RepeatedIds(() => 7);
  for (const id of 'ABCA') ids.add(id);
  await ids.report(table, table.columns[0]);
  expect(() => table.faults.throwIfAny()).toThrow(
    /^in.csv, row 5, column policy_id: "A" is repeated from row 2$/,
  );
});

describe('an inspection', () => {
  test('shows a file whose headers are all unknown', async () => {
    expect(await inspect('portfolio', 'Bestand\nNr;Alter;Wert\n1;60;1,5\n2;61;2,5')).toMatchObject({
      ok: false,
      format: 'UTF-8 text with semicolons; the header seems to be on row 2.',
      columns: ['Nr', 'Alter', 'Wert'].map((header) => ({ header, readAs: null })),
      fields: expect.arrayContaining(['policy_id']),
      preview: [
        { row: 3, cells: ['1', '60', '1,5'] },
        { row: 4, cells: ['2', '61', '2,5'] },
      ],
    });
  });

  test('weights money by count, and puts each policy in one bin of each profile', async () => {
    const { facts, profiles } = await inspect(
      'portfolio',
      bookOf({ count: '3', death_base: '1300' }, { age: '49.9', term_months: '59' }),
    );
    expect(facts).toContainEqual({ name: 'Account value', value: 4000 });
    expect(
      profiles.map(({ bins }) =>
        bins.flatMap(({ label, policies, accountValue }) => (policies ? `${label}: ${accountValue}` : [])),
      ),
    ).toEqual([
      ['40–49: 1000', '60–69: 3000'],
      ['Under 5: 1000', '10–14: 3000'],
      ['None: 1000', 'Death only: 3000'],
      ['No guarantee: 1000', '120–150%: 3000'],
    ]);
  });
});

describe("publishers' layouts", () => {
  test.each([SOA_CSV, SOA_CSV.replace(/,(?! )/g, ';').replace(/0\./g, '0,')])(
    "the SOA's CSV keeps a blank blank",
    async (file) => {
      expect((await inspect('mortality', file)).content.table).toEqual({
        name: 'Synthetic',
        firstAge: 61,
        rates: [0.25, 1],
        select: {
          firstIssueAge: 60,
          rates: [
            [0.001, 0.002],
            [0.003, null],
          ],
        },
      });
    },
  );

  test('daily yields are half-yearly par rates in per cent', async () => {
    const { curves } = (await inspect('curve', DAILY_YIELDS)).content;
    expect(curves[1]).toEqual({
      name: '2026-09-25',
      terms: [0.5, 1, 10],
      rates: [0.043, 0.0435, 0.046],
      type: 'par',
      paymentsPerYear: 2,
    });
    expect(await causes('curve', DAILY_YIELDS.replace(/4\./g, '0.04'))).toMatch(/are per cent/);
  });

  test('a Smith-Wilson vector needs its alpha', async () => {
    expect(await causes('curve', SMITH_WILSON.replace(/alpha.*\n/, ''))).toMatch(/without a row for alpha/);
  });
});
