import { describe, expect, test } from '@jest/globals';
import { LAYOUTS } from './testing/layouts.js';
import { bookOf, readBook } from './testing/read.js';
import { contentOf, delimited, inspect, refusalOf, SAMPLES } from './testing/samples.js';
import { workbook } from './testing/workbook.js';

const containing = (text) => expect.stringContaining(text);
const ratesBySex = ({ bySex: { M, F } }) => [M.firstAge, M.rates, F.rates];
const sheet = (name, text) => ({
  name,
  rows: text
    .split('\n')
    .map((line) => line.split(',').map((cell) => (cell === '' ? null : isNaN(cell) ? cell : +cell))),
});

describe("Prophet's model points", () => {
  const options = {
    columns: { account_value: 'UNIT_FUND', rider_fee: 'PLAN', label_plan: 'PLAN' },
    codes: { SEX: { 0: 'M', 1: 'F' }, rider_fee: { ul1: 0.004, UL2: '0.6%', UL3: 0 } },
  };

  test('are read by their usual names, and one code may stand for a figure', async () => {
    const { book, warnings } = await readBook(LAYOUTS.prophet, options);
    expect(book).toMatchObject([
      {
        id: '0001',
        sex: 'M',
        ageMonths: 510,
        termMonths: 210,
        durationMonths: 30,
        count: 2.5,
        riderFee: 0.004,
      },
      {
        id: '0003',
        sex: 'F',
        ageMonths: 546,
        termMonths: 114,
        riderFee: 0.006,
        labels: { SPCODE: '51', plan: 'UL2' },
      },
    ]);
    expect(warnings).toEqual([
      containing('row 6: this line has no star'),
      containing('column PLAN: codes lists "UL3", which no row has'),
      containing('NUMLINES is 3, but there are 2 rows'),
    ]);
  });

  test('with no id are known by their lines', async () => {
    const { book } = await readBook(LAYOUTS.prophet.replace('POL_NUMBER', 'BATCH'), options);
    expect(book.map(({ id }) => id)).toEqual(['5', '7']);
  });

  test('and its tables have the same marks', async () => {
    expect((await contentOf('mortality', '!2,AGE,Qx\n*,60,0.5\n*,61,1\n##END##')).table.rates).toEqual([
      0.5, 1,
    ]);
  });
});

describe('life tables', () => {
  test("the ONS's, as text and with its headings merged", async () => {
    const merged = {
      ...sheet('2020-2022', LAYOUTS.ons),
      after: '<mergeCell ref="A3:F3"/><mergeCell ref="H3:M3"/>',
    };
    for (const file of [LAYOUTS.ons, workbook([merged])])
      expect(ratesBySex(await contentOf('mortality', file))).toEqual([60, [0.01, 0.02], [0.004, 0.006]]);
    expect(await refusalOf('mortality', LAYOUTS.ons.replace(',,61,', ',,62,'))).toContain(
      'the same age on each row',
    );
  });

  test("the HMD's central rates need a year, and become chances of death", async () => {
    expect(await refusalOf('mortality', LAYOUTS.hmdRates)).toContain('select: { Year: 2020 }');
    expect(await refusalOf('mortality', LAYOUTS.hmdRates, { select: { year: 2021 } })).toContain(
      'which no row has',
    );
    const chances = (rates) => rates.map((m) => expect.closeTo(1 - Math.exp(-m), 14));
    expect(ratesBySex(await contentOf('mortality', LAYOUTS.hmdRates, { select: { year: 2020 } }))).toEqual([
      108,
      chances([0.75, 1.5]),
      chances([0.5, 0.8, 1.2]),
    ]);
  });

  test('between spaces, a missing cell is refused', async () => {
    expect(await refusalOf('mortality', 'Age mx qx ex\n60 0.1 0.09 9\n61 0.2 8')).toContain(
      'row 3: the row has 3 cells',
    );
  });

  test("the SOA's RP tables list the choices, and each can be mapped", async () => {
    expect(await refusalOf('mortality', LAYOUTS.retirementPlans)).toContain('"Males Healthy Annuitant"');
    const columns = { qx_male: 'Males Healthy Annuitant', qx_female: 'females healthy annuitant' };
    expect(ratesBySex(await contentOf('mortality', LAYOUTS.retirementPlans, { columns }))).toEqual([
      50,
      [0.004, 0.005],
      [0.003, 0.0035],
    ]);
  });

  test("the SOA's MP scales", async () => {
    expect(await contentOf('improvement', LAYOUTS.improvementScale)).toEqual({
      firstAge: 20,
      firstYear: 2020,
      rates: [
        [0.01, 0.011, 0.012],
        [-0.002, 0.003, 0.004],
      ],
    });
  });

  test('lx and ly are men and women', async () => {
    expect(ratesBySex(await contentOf('mortality', 'age,lx,ly\n60,100,100\n61,80,90'))).toEqual([
      60,
      [0.2],
      [0.1],
    ]);
  });
});

describe("the Bank of England's curves", () => {
  test('the short end has its terms in months, and days with no rates', async () => {
    expect((await contentOf('curve', LAYOUTS.bankShortEnd)).curves).toEqual([
      { name: '2026-09-30', terms: [0.5, 1, 1.5], rates: [0.039, 0.0385, 0.037], compounding: 'continuous' },
      { name: '2026-09-29', terms: [1, 1.5], rates: [0.038, 0.0375], compounding: 'continuous' },
    ]);
  });

  test('a workbook gives its spot curve, and its forward curve is refused', async () => {
    const book = workbook([
      sheet('2. fwd curve', 'years:,1,10\n2026-09-30,4,5'),
      sheet('4. spot curve', 'years:,1,10\n2026-09-30,3,4'),
    ]);
    expect((await contentOf('curve', book)).curves[0].rates).toEqual([0.03, 0.04]);
    expect(await refusalOf('curve', book, { sheet: '2. fwd curve' })).toContain('these are forward rates');
  });
});

describe('downloads of prices', () => {
  test.each([
    ['Date,Close\n12/31/49,100\n01/13/50,101', ['2049-12-31', '2050-01-13']],
    ['Date,Close\n31-Dec-65,100\n31-Dec-85,101\n31-Dec-05,102', ['1965-12-31', '1985-12-31', '2005-12-31']],
    ['Month,Close\nDec-99,100\nJan-00,101', ['1999-12-01', '2000-01-01']],
    ['<TICKER>,<DATE>,<OPEN>,<CLOSE>\nX,20240102,1,100\nX,20240103,1,101', ['2024-01-02', '2024-01-03']],
    [
      'timestamp,open,close\n2024-01-03 00:00:00-05:00,1,101\n2024-01-02 00:00:00-05:00,1,100',
      ['2024-01-02', '2024-01-03'],
    ],
  ])('%j', async (text, dates) => {
    expect(await contentOf('history', text)).toMatchObject({ dates, prices: dates.map((_, i) => 100 + i) });
  });

  test('of several tickers need one to be chosen', async () => {
    expect(await refusalOf('history', LAYOUTS.tickers)).toContain('not clear which column');
    expect((await contentOf('history', LAYOUTS.tickers, { columns: { price: 'Close BBB' } })).prices).toEqual(
      [50, 51],
    );
  });

  test('a row that lacks its price is still refused', async () => {
    expect(await refusalOf('history', 'Date,Open,Close\n2024-01-02,1,100\n2024-01-03,101')).toContain(
      'row 3: the row has 2 cells',
    );
  });
});

describe('a column that is not used', () => {
  const EXTRAS = {
    'holds words': [['source'], ['survey']],
    'is repeated': [
      ['memo', 'memo'],
      ['a', 'b'],
    ],
    'has no header': [
      ['', 'memo'],
      ['1.5', 'b'],
    ],
  };
  const withExtra = (kind, extra) =>
    delimited(SAMPLES[kind].map((cells, i) => [...cells, ...EXTRAS[extra][Math.min(i, 1)]]));
  const cases = Object.keys(SAMPLES)
    .filter((kind) => kind !== 'table')
    .flatMap((kind) => Object.keys(EXTRAS).map((extra) => [kind, extra]));

  test.each(Object.keys(EXTRAS))(
    "is refused in a product's table, where any column is read, if it %s",
    async (extra) => {
      expect(await refusalOf('table', withExtra('table', extra))).toMatch(
        /row 2, column \w+: "\w+" is not a number|the header repeats "memo"/,
      );
    },
  );

  test.each(cases)('leaves %s as it is if it %s', async (kind, extra) => {
    const { labels: _labels, ...plain } = await contentOf(kind, delimited(SAMPLES[kind]));
    expect(await contentOf(kind, withExtra(kind, extra))).toMatchObject(plain);
  });

  test('may have merged cells', async () => {
    const merging = (ref) =>
      workbook([{ ...sheet('S', 'age,qx,memo\n60,0.5,a\n61,1,'), after: `<mergeCell ref="${ref}"/>` }]);
    expect((await contentOf('mortality', merging('C2:C3'))).table.rates).toEqual([0.5, 1]);
    expect(await refusalOf('mortality', merging('B2:C3'))).toContain('are merged');
  });

  test('is set aside beside a curve that is mapped', async () => {
    const { curves, unusable } = await contentOf('curve', 'term,yield,trades\n1,0.03,12', {
      columns: { zero_rate: 'yield' },
    });
    expect([curves, unusable]).toMatchObject([[{ rates: [0.03] }], [{ name: 'trades' }]]);
  });

  test('is never one that holds money', async () => {
    const rows = Array.from({ length: 120 }, (_, i) => ({ fund_x: i < 119 ? 'core' : '500' }));
    await expect(readBook(bookOf(...rows))).rejects.toThrow('row 121, column fund_x: this is a figure');
  });
});

test('select reads only some rows, whose ids alone must differ', async () => {
  const text = bookOf(
    { policy_id: 'A', status: 'In force' },
    { policy_id: 'A', status: 'lapsed', age: 'x' },
    { status: 'PAID-UP' },
  );
  const { book, warnings } = await readBook(text, { select: { Status: ['in force', 'paid up', 'new'] } });
  expect([book.map(({ row }) => row), warnings]).toEqual([
    [2, 4],
    [containing('select lists "new", which no row has')],
  ]);
});

test('columns is not advised for a file that has none to map', async () => {
  expect(await refusalOf('lapse', 'rates\nlow\nhigh')).not.toContain('map them');
  expect((await inspect('lapse', 'when,rate\n1,0.1')).faults[0].cause).toContain('map them');
});

test('a label is advised for a fund of words, and not for a slip among figures', async () => {
  const holding = (...values) =>
    refusalOf('portfolio', bookOf(...values.map((value) => ({ account_value: undefined, fund_x: value }))));
  expect(await holding('core', 'core')).toContain('label_<name>');
  expect(await holding('none', '5')).toBe('in.csv, row 2, column fund_x: "none" is not a number');
});

test('digits of full width are read, and a superscript is not', async () => {
  expect((await contentOf('portfolio', bookOf({ account_value: '９９７８．６１' }))).accountValue).toBe(
    9978.61,
  );
  expect(await refusalOf('portfolio', bookOf({ account_value: '10²' }))).toContain('is not a number');
  expect(await refusalOf('portfolio', bookOf({ account_value: '１，２３４' }))).toContain('set decimalMark');
});
