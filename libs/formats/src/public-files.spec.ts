import { readdirSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { describeWithPublicData, publicFile } from '../../../test/support/public-data.js';
import { fileSource, inspectFile } from './index.js';

const near = (value, digits = 6) => expect.closeTo(value, digits);
const q = ({ firstAge, rates }, age) => rates[age - firstAge];
const select = ({ select }, age) => select.rates[age - select.firstIssueAge];
const curve = ({ curves }, name) => curves.find((other) => other.name === name);
const rate = (file, name, term) => curve(file, name).rates[curve(file, name).terms.indexOf(term)];
const price =
  (date) =>
  ({ dates, prices }) => [prices[dates.indexOf(date)], prices.length];
const put =
  (expiry, strike) =>
  ({ quotes, spot }) => {
    const { bid, ask } = quotes.find(
      (quote) => quote.type === 'put' && quote.expiry === expiry && quote.strike === strike,
    );
    return [bid, ask, spot, quotes.length / 2];
  };
const aggregate = ({ table }) => [q(table, 65), table.rates.length];
const selectAndUltimate = ({ table }) => [select(table, 45)[0], q(table, 65)];

const LIFELIB = {
  policy_term_years: 'policy_term',
  duration_months: 'duration_mth',
  account_value: 'premium_pp',
  living_base: 'sum_assured',
};
const MATURITY = { living_type: 'maturity' };
const { policy_term_years: _term, ...WITHOUT_TERM } = LIFELIB;

/** For each file: its kind, what to look at and the values that its source gives, with any refusal and options. */
const FILES = {
  'mortality/t1580.xml': ['mortality', aggregate, [0.01719, 111]],
  'mortality/t995.xml': ['mortality', selectAndUltimate, [0.00367, 0.0244]],
  'mortality/t887.xml': ['mortality', aggregate, [0.00994, 111]],
  'mortality/t2585.xml': ['mortality', aggregate, [0.008106, 121]],
  'mortality/t3287.xml': ['mortality', selectAndUltimate, [0.00055, 0.01064]],
  'mortality/t1076.xml': [
    'mortality',
    ({ table }) => [0, 22, 23, 24].map((year) => select(table, 98)[year]),
    [0.31637, 1, null, null],
  ],
  'mortality/t2583.xml': ['improvement', (scale) => [q(scale, 65), scale.rates.length], [[0.015], 106]],
  'mortality/t3610.xml': [
    'improvement',
    (scale) => [q(scale, 65)[2020 - scale.firstYear], scale.rates.flat().length],
    [-0.0025, 8686],
  ],
  'mortality/t2975.xml': ['mortality', /5-year bands/],
  'mortality/t17.csv': ['mortality', ({ table }) => [q(table, 65), q(table, 100)], [0.01145, 1]],
  'mortality/t1152.csv': ['mortality', selectAndUltimate, [0.00047, 0.00966]],
  'mortality/TH0002.csv': ['mortality', ({ table }) => q(table, 65), near(0.017191)],
  'mortality/mortality-tables.xlsx': [
    'mortality',
    ({ bySex: { M, F } }) => [q(M, 65), q(F, 65), M.rates.length + F.rates.length],
    [near(0.0234), near(0.01105), 142],
  ],
  'curves/EIOPA_RFR_20221231_Term_Structures.xlsx': [
    'curve',
    (file) => [rate(file, 'Euro', 10), rate(file, 'South Africa', 10), file.date, file.curves.length],
    [0.03092, 0.09639, '2022-12-31', 106],
  ],
  'curves/EIOPA_RFR_20221231_Qb_SW.xlsx': ['curve', /without the UFR and alpha/],
  'curves/EIOPA_RFR_20160831_Term_Structures.xlsx': [
    'curve',
    (file) => [
      rate(file, 'Euro', 1),
      rate(file, 'Euro', 10),
      rate(file, 'Euro with VA', 1),
      curve(file, 'Euro').compounding,
    ],
    // The workbook gives that month's euro volatility adjustment as 11 basis points.
    [-0.00302, 0.00196, near(-0.00302 + 0.0011, 12), 'annual'],
  ],
  'curves/Curves_no_VA.csv': [
    'curve',
    (file) => [rate(file, 'Euro', 10), curve(file, 'Euro').rates.length, curve(file, 'Euro').compounding],
    [0.0285, 150, 'annual'],
  ],
  'curves/Param_no_VA.csv': ['curve', (file) => curve(file, 'Euro').definition.smithWilson.alpha, 0.117567],
  'curves/daily-treasury-rates-2000.csv': [
    'curve',
    (file) => [rate(file, '2000-12-29', 10), file.curves.length],
    [0.0512, 251],
  ],
  // Of the 7,205 rows with an empty last column, one is a holiday with no yields at all.
  'curves/daily-treasury-rates-1990-2022.csv': [
    'curve',
    /slid left under the wrong headers \(7204 such rows/,
  ],
  'index-history/shiller-data.csv': [
    'history',
    (file) => [...price('2008-10-01')(file), file.dividends.amounts.at(-1)],
    [968.8, 1866, null],
  ],
  'index-history/shiller.xls': ['history', /save it as .xlsx/],
  'index-history/GSPC.csv': ['history', price('1987-10-19'), [224.839996, 9885]],
  'index-history/S&P 500 Historical Data.csv': ['history', price('2008-10-01'), [968.8, 306]],
  'index-history/South Africa Top 40 Historical Data.csv': ['history', price('2020-03-19'), [34239.3, 2811]],
  'option-quotes/quotedata.dat': ['quotes', put('2021-12-17', 2900), [303.7, 314.4, 2881.4, 6972]],
  'option-quotes/spx_quotedata.csv': ['quotes', put('2026-12-18', 4000), [498.4, 582.8, 3900.8601, 9835]],
  'scenarios/US.csv': [
    'scenarios',
    /real-world/,
    ({ scenarios, months, means }) => [scenarios, months, means[120]],
    [200, 360, near(2.29101025, 8)],
  ],
  'scenarios/MONEY.csv': ['scenarios', /real-world/, ({ means }) => means[120], near(1.1304173, 8)],
  'scenarios/academy_sample_scenario.csv': [
    'scenarios',
    /real-world/,
    ({ means }) => [means[0], means[360]],
    [0.0192, 0.0397352],
  ],
  'in-force/x1.csv': [
    'portfolio',
    ({ policies, labels }) => [policies, labels.includes('fmv')],
    [340, true],
    { valuationDate: '2014-06-01' },
  ],
  'in-force/inforce_small.csv': [
    'portfolio',
    ({ policies }) => policies,
    38,
    { valuationDate: '2014-06-01' },
  ],
  'in-force/FundMap.csv': [
    'funds',
    ({ funds }) => [funds.length, funds[5].weights],
    [10, [0.6, 0.4, 0, 0, 0]],
  ],
  'in-force/model_point_2023Q4IF_GMXB.csv': [
    'portfolio',
    ({ policies, accountValue, deathBase }) => [policies, accountValue, deathBase],
    [8, 363_000_000, 200_000_000],
    {
      valuationDate: '2023-12-31',
      columns: {
        issue_date: 'entry_date',
        policy_term_years: 'policy_term',
        account_value: 'av_pp_init',
        account_fund: 'fund_index',
        guarantee_type: 'product_id',
        guarantee_base: 'sum_assured',
      },
    },
  ],
  'in-force/model_point_10000.xlsx': [
    'portfolio',
    ({ policies, count }) => [policies, count],
    [10_000, 503_346],
    { columns: WITHOUT_TERM, constants: { ...MATURITY, term_years: 10 } },
  ],
  'in-force/model_point_moneyness.xlsx': [
    'portfolio',
    ({ policies, accountValue }) => [policies, accountValue],
    [9, 9 * 100 * 400_000],
    { columns: LIFELIB, constants: MATURITY },
  ],
};

const inspect = (name, kind, options?) => inspectFile(kind, fileSource(publicFile(name)), options);

describeWithPublicData('published files', () => {
  test('every one is listed', () => {
    const all = readdirSync(publicFile(''), { recursive: true }).filter((name) => name.includes('/'));
    expect(all.sort()).toEqual(Object.keys(FILES).sort());
  });

  test.each(Object.keys(FILES))('%s', async (name) => {
    const [kind, ...rest] = FILES[name];
    const refusal = rest[0] instanceof RegExp ? rest.shift() : undefined;
    const [look, expected, options] = rest;
    const { faults, content } = await inspect(name, kind, options);
    expect(faults.map(({ cause }) => cause)).toEqual(refusal ? [expect.stringMatching(refusal)] : []);
    expect(look?.(content)).toEqual(expected);
  });

  test("EIOPA's parameters rebuild its published Euro rates, which have five decimals", async () => {
    const [built, published] = await Promise.all(
      ['Param', 'Curves'].map(async (name) =>
        curve((await inspect(`curves/${name}_no_VA.csv`, 'curve')).content, 'Euro'),
      ),
    );
    expect(built.rates).toEqual(published.rates.map((value) => near(value, 5)));
  });
});
