import { describe, expect, test } from '@jest/globals';
import { describeWithPublicData, publicFile } from '../../../../test/support/public-data.js';
import { fileSource, readHistory, readQuotes, readSwaptions } from '../index.js';
import { sourceOf } from '../testing/read.js';
import { workbook } from '../testing/workbook.js';

const read = async (reader, content, options) => (await reader(sourceOf(content), options)).content;

describe('a history', () => {
  test.each([
    [
      'FRED',
      'observation_date,SP500\n2020-01-01,.\n2020-01-02,10.5\n2020-01-03,\n2020-01-06,11',
      ['2020-01-02', '2020-01-06'],
    ],
    [
      'Yahoo',
      'Date,Close,Adj Close,Dividends\n2020-01-02,20,10.5,1\n2020-01-03,null,null,\n2020-01-06,21,11,0',
      ['2020-01-02', '2020-01-06'],
    ],
    ['months', 'month;level\nFeb 2020;11\n2020-01;10,5', ['2020-01-01', '2020-02-01']],
    ['monthly, day first', 'date,price\n01/12/2019,10.5\n01/01/2020,11', ['2019-12-01', '2020-01-01']],
    ['monthly, month first', 'date,price\n12/01/2019,10.5\n01/01/2020,11', ['2019-12-01', '2020-01-01']],
  ])('is read from %s', async (_, text, dates) => {
    expect(await read(readHistory, text)).toEqual({ dates, prices: [10.5, 11], rows: expect.any(Array) });
  });

  test("is read from Shiller's sheet, with its stacked header, stray cells and notes", async () => {
    const rows = [
      [null, 'Comp.', 'Dividend', 'Earnings', 'Date  ', null, 'Real'],
      ['Date', 'P', 'D', 'E', 'Price', null, 'Price'],
      [2008.01, 10, 0.3, 1, 5, null, 6],
      [2008.1, 9, null, 1, 5, 1.7, 6],
      [null, 'The last price is that of the first day'],
    ];
    expect(
      await read(
        readHistory,
        workbook([
          { name: 'Disclaimer', rows: [['Text']] },
          { name: 'Data', rows },
        ]),
      ),
    ).toMatchObject({
      dates: ['2008-01-01', '2008-10-01'],
      prices: [10, 9],
      dividends: { basis: 'yearly', amounts: [0.3, null] },
    });
  });
});

test.each([
  [readHistory, 'date,price\n2020-01-02,1\n2020-01-03,0', 'in.csv, row 3, column price: a price of 0'],
  [readHistory, 'date,price\n2020-01-02,1\n2020-01-02,2', 'row 3, column date: 2020-01-02 is also on row 2'],
  [readHistory, 'date,price\n01/02/2020,1\n01/03/2020,2', 'set dateOrder'],
  [readHistory, 'date,a,b\n2020-01-02,1,2', 'head it "price"'],
  [readQuotes, 'years,strike,iv\n1,100,20', 'row 2, column iv: "20" is not a volatility'],
  [readQuotes, 'years,strike,price\n1,100,2', 'prices need a column "type"'],
  [readQuotes, 'years,strike,type,price\n1,100,P,2\n1,100,put,3', 'row 3: the same put is on row 2'],
  [
    readSwaptions,
    'expiry,tenor,normal_vol\n1,5,85',
    'row 2, column normal_vol: "85" is not a normal volatility',
  ],
  [readSwaptions, 'expiry,tenor,volatility\n1,5,0.2', 'black_volatility'],
])('a faulty file is refused with the place and the cause (%#)', async (reader, text, message) => {
  await expect(read(reader, text)).rejects.toThrow(message);
});

test('quotes and swaptions are read in their units', async () => {
  expect((await read(readQuotes, 'Years,Strike,Implied vol (%),Forward\n2,90,21.5,103')).quotes).toEqual([
    { row: 2, type: 'put', years: 2, strike: 90, volatility: 0.215, forward: 103 },
  ]);
  expect(await read(readSwaptions, 'Expiry,Tenor,Normal vol (bp),Strike\n6M,10Y,85,3%')).toEqual({
    convention: 'normal',
    quotes: [{ row: 2, expiry: 0.5, tenor: 10, volatility: 0.0085, strike: 0.03 }],
  });
});

describeWithPublicData('public files', () => {
  const history = (name) => read(readHistory, fileSource(publicFile(`index-history/${name}`)));

  test.each([
    ['shiller-data.csv', 1866, '2008-10-01', 968.8],
    ['GSPC.csv', 9885, '1987-10-19', 224.839996],
    ['S&P 500 Historical Data.csv', 306, '2008-10-01', 968.8],
    ['South Africa Top 40 Historical Data.csv', 2811, '2020-03-19', 34239.3],
  ])('%s', async (name, count, date, price) => {
    const { dates, prices } = await history(name);
    expect([dates.length, prices[dates.indexOf(date)]]).toEqual([count, price]);
  });

  test('a legacy workbook is refused, with the remedy', async () => {
    await expect(history('shiller.xls')).rejects.toThrow('save it as .xlsx');
  });
});
