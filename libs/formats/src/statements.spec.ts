// What a header, a title or a cell's format says is obeyed or refused.
import { expect, test } from '@jest/globals';
import { bookOf, readBook } from './testing/read.js';
import { contentOf, refusalOf } from './testing/samples.js';
import { STYLE, workbook } from './testing/workbook.js';

const FIRST_FIGURE = {
  mortality: ({ table }) => table.rates[0],
  improvement: ({ rates }) => rates[0][0],
  lapse: ({ columns }) => columns[0].rates[0],
  curve: ({ curves }) => curves[0].rates[0],
  funds: ({ funds }) => funds[0].fee ?? funds[0].weights[0],
  swaptions: ({ quotes }) => quotes[0].volatility,
  quotes: ({ quotes }) => quotes[0].volatility,
};

test.each([
  ['mortality', 'Deaths per 1,000\nage,qx\n60,8\n61,1000', 0.008],
  ['mortality', 'Rates multiplied by 1000\nage,qx\n60,8\n61,1000', 0.008],
  ['mortality', 'age,qx (per 100000)\n60,800', 0.008],
  ['mortality', 'Monthly death rates\nage,qx\n60,0.001', 1 - 0.999 ** 12],
  ['mortality', 'age,qx_monthly\n60,0.001', 1 - 0.999 ** 12],
  ['mortality', 'Central death rates\nage,rate\n60,0.1', 1 - Math.exp(-0.1)],
  ['mortality', 'age,mx\n60,0.1', 1 - Math.exp(-0.1)],
  ['mortality', '90 per cent of the base table (90%)\nage,qx\n60,0.1', 0.1],
  ['improvement', 'Improvement rates (%)\nage,improvement\n60,0.2', 0.002],
  ['lapse', 'Lapse rates in per cent\nyear,rate\n1,0.5', 0.005],
  ['lapse', 'Quarterly lapse rates\nyear,base\n1,0.01', 1 - 0.99 ** 4],
  ['lapse', 'year,lapses per month (%)\n1,1', 1 - 0.99 ** 12],
  ['lapse', 'year,MonthlyLapse\n1,0.01', 1 - 0.99 ** 12],
  ['lapse', 'Monthly lapse rates\nyear,annual rate\n1,0.01', 0.01],
  ['lapse', 'Quarterly valuation: lapse rates\nyear,rate\n1,0.01', 0.01],
  ['lapse', 'year,monthly premium lapse rate\n1,0.01', 0.01],
  ['curve', 'term,spot (bp)\n1,0.2', 0.00002],
  ['curve', 'Spot rates in basis points\nterm,rate\n1,310', 0.031],
  ['curve', 'Spot rates, %\nterm,rate\n1,0.15', 0.0015],
  ['curve', 'Stress of +100 bp; UFR 3.45%\nterm,up 100 bp\n1,0.04', 0.04],
  ['curve', 'Discount factors\nterm,base\n2,0.9', -Math.log(0.9) / 2],
  ['curve', 'Zero rates (%)\nDate,1Y,2Y,5Y\n2026-09-30,0.1,0.2,0.3', 0.001],
  ['funds', 'Weights (%)\nfund,a,b,total\nx,60,40,100', 0.6],
  ['funds', 'Weights (%)\nfund,a,b\nx,0.6,0.4', 0.6],
  ['funds', 'fund,a,fee (bps)\nx,1,0.5', 0.00005],
  ['swaptions', 'Normal volatilities in bp\nexpiry,tenor,normal_vol\n1,5,85', 0.0085],
  ['quotes', 'Volatilities in %\nstrike,years,iv\n100,1,2.5', 0.025],
])('%s from %j is %d', async (kind, text, right) => {
  expect(FIRST_FIGURE[kind](await contentOf(kind, text))).toBeCloseTo(right, 14);
});

test.each([
  ['Par yields\nterm,rate\n1,0.03', { type: 'par' }],
  ['term,swap rate (semi-annual)\n1,0.03', { type: 'swap', paymentsPerYear: 2 }],
  ['Spot rates, annually compounded\nterm,rate\n1,0.03', { compounding: 'annual' }],
  ['Zero rates from swaps, quarterly report\nterm,rate\n1,0.03', {}],
  ['Swap curve\nterm,zero\n1,0.03', {}],
  ['Terms in months\nterm,rate\n12,0.03', {}],
])('the curve %j is %j', async (text, kind) => {
  const { name: _name, typeByTitle: _byTitle, ...curve } = (await contentOf('curve', text)).curves[0];
  expect(curve).toEqual({ terms: [1], rates: [0.03], ...kind });
});

test.each(
  [
    ['mortality', 'Rates per thousand\nage,qx\n20,0.5', 'none is above 1'],
    ['mortality', 'Force of mortality\nage,rate\n60,0.1', 'a force of mortality'],
    [
      'mortality',
      'months,qx\n60,0.1',
      'the header says months, but age is in years',
      { columns: { age: 'months' } },
    ],
    ['improvement', 'Monthly improvement rates\nage,rate\n60,0.001', 'less than a year'],
    ['lapse', 'year,persistency\n1,0.5', 'the file says "persisten'],
    ['lapse', 'Cumulative lapses\nyear,base\n1,0.5', 'the file says "Cumulative"'],
    [
      'lapse',
      'policy_month,rate\n1,0.01',
      'the header says months',
      { columns: { policy_year: 'policy_month' } },
    ],
    ['curve', 'Forward rates\nterm,rate\n1,0.03', 'forward rates are not read'],
    ['curve', 'term,fwd\n1,0.03', 'forward rates are not read', { columns: { rate: 'fwd' } }],
    ['curve', 'Spot rates, semi-annual compounding\nterm,rate\n1,0.03', 'only annually and continuously'],
    ['curve', 'UK implied real spot curve\nyears:,1\n2026-09-30,1', 'nominal rates'],
    ['curve', 'Date,1Y,2Y,5Y\n2026-09-30,0.01,0.02,0.03', 'does not say what its rates are'],
    ['funds', 'Monthly fees\nfund,a,fee\nx,1,0.001', 'for a month'],
    ['history', 'date,gross_returns\n2024-01-31,1.01', 'not prices'],
    [
      'history',
      'date,price,yield\n2024-01-31,100,2',
      'a dividend is an amount',
      { columns: { dividend: 'yield' } },
    ],
    ['swaptions', 'In bp per day\nexpiry,tenor,normal_vol\n1,5,5', 'for a day or a month'],
    ['swaptions', 'Shifted lognormal\nexpiry,tenor,black_vol\n1,5,0.2', 'shifted'],
    ['swaptions', 'Expiries in months\nexpiry,tenor,black_vol\n6,5,0.2', 'speaks of months'],
    [
      'scenarios',
      'scenario,year,deflator,x\n1,0,1,1\n1,1,1,1',
      'the header says years',
      { columns: { month: 'year' } },
    ],
    ['portfolio', `Amounts in R'000\n${bookOf({})}`, 'gives the amounts a scale'],
    [
      'portfolio',
      bookOf({ 'Monthly charge': 0.001 }),
      'for a month',
      { columns: { base_fee: 'Monthly charge' } },
    ],
    [
      'portfolio',
      bookOf({ term_months: undefined, 'Term (yrs)': 10 }),
      'the header says years',
      { columns: { term_months: 'Term (yrs)' } },
    ],
  ].map(([kind, text, cause, options = {}]) => [kind, text, cause, options]),
)('%s from %j is refused', async (kind, text, cause, options) => {
  expect(await refusalOf(kind, text, options)).toContain(cause);
});

test.each([
  [{ 'death_base (000)': 12.5 }, {}, { deathBase: 12_500 }],
  [{ "Sum assured R'000": 12.5 }, { death_base: "Sum assured R'000" }, { deathBase: 12_500 }],
  [{ 'GMDB (Rm)': 2 }, { death_base: 'GMDB (Rm)' }, { deathBase: 2e6 }],
  [{ 'GMDB (RM)': 2 }, { death_base: 'GMDB (RM)' }, { deathBase: 2 }],
  [
    { account_value: undefined, 'fund_Russell 2000 (£m)': 2 },
    {},
    { holdings: [{ fund: 'Russell 2000', value: 2e6 }] },
  ],
  [{ base_fee_bps: 125, 'Rider fee (bp)': 40 }, {}, { baseFee: 0.0125, riderFee: 0.004 }],
])('a book with %j', async (change, columns, right) => {
  expect((await readBook(bookOf(change), { columns })).book).toMatchObject([right]);
});

test("a book's title speaks for its rates, but not for a constant", async () => {
  const { book } = await readBook(`Fees in % a year\n${bookOf({ base_fee: 0.05 })}`, {
    constants: { rider_fee: 0.005 },
  });
  expect(book).toMatchObject([{ baseFee: 0.0005, riderFee: 0.005 }]);
});

const formatted = (format, column, value) => {
  const row = {
    policy_id: 'A',
    sex: 'M',
    age: 60,
    term_months: 12,
    account_value: 1,
    [column]: { value, style: STYLE.own },
  };
  return workbook([{ name: 'S', rows: [Object.keys(row), Object.values(row)] }], { format });
};

test.each([
  ['0.00"%"', 'base_fee', 0.05, { baseFee: 0.0005 }],
  ['0.00\\ \\%;-0.00\\ \\%', 'base_fee', 0.05, { baseFee: 0.0005 }],
  ['0" bp"', 'base_fee', 50, { baseFee: 0.005 }],
  ['0.00%" p.a."', 'base_fee', 0.05, { baseFee: 0.05 }],
  ['0.00_%', 'base_fee', 0.05, { baseFee: 0.05 }],
  ['0" months"', 'term_months', 24, { termMonths: 24 }],
  ['#,##0,"k"', 'death_base', 12_345, { deathBase: 12_345 }],
  ['#,##0" kr"', 'death_base', 12_345, { deathBase: 12_345 }],
])('the format %s', async (format, column, value, right) => {
  expect((await readBook(formatted(format, column, value))).book).toMatchObject([right]);
});

test.each([
  ['0" years"', 'term_months'],
  ['0"k"', 'death_base'],
  ['0.0"m"', 'death_base'],
  ['0.00"% per month"', 'base_fee'],
])('the format %s is refused in %s', async (format, column) => {
  await expect(readBook(formatted(format, column, 10))).rejects.toThrow("the cell's format shows");
});

test('cents are obeyed in a header, and refused in a title', async () => {
  const book = (title, header) => `${title}\npolicy_id,sex,age,term_months,${header}\nA,F,40,12,10000`;
  expect(await contentOf('portfolio', book('In force', 'account_value (cents)'))).toMatchObject({
    accountValue: 100,
  });
  expect(await refusalOf('portfolio', book('All amounts in cents', 'account_value'))).toContain(
    'gives the amounts a scale',
  );
});
