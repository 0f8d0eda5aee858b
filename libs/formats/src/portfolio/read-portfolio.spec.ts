import { describe, expect, test } from '@jest/globals';
import { POLICY_DEFAULTS } from '#policy';
import { describeWithPublicData, publicFile } from '../../../../test/support/public-data.js';
import { bytesSource, fileSource, readPortfolio } from '../index.js';
import { bookOf, readBook } from '../testing/read.js';

const born = (birth_date) => ({ age: undefined, birth_date });
const matures = (maturity_date) => ({ term_months: undefined, maturity_date });

describe('the in-force columns', () => {
  test('empty cells take the defaults', async () => {
    expect(await readBook(bookOf({ count: '', death_rule: '' }))).toEqual({
      book: [
        {
          ...POLICY_DEFAULTS,
          id: 'P1',
          row: 2,
          sex: 'M',
          ageMonths: 720,
          termMonths: 120,
          holdings: [{ fund: null, value: 1000 }],
        },
      ],
      policies: 1,
      headers: { policy_id: 'policy_id', age: 'age', sex: 'sex', death_rule: 'death_rule' },
      labels: [],
      warnings: [],
    });
  });

  test.each([
    [
      { ...born('1966-03-31'), ...matures('2027-03-31'), issue_date: '2020-08-31' },
      { ageMonths: 726, termMonths: 6, durationMonths: 73 },
    ],
    [{ age: '52.0833' }, { ageMonths: 625 }],
    [
      { age: '60.5', birth_date: '1966-03-31', maturity_date: '2036-09-30' },
      { ageMonths: 726, termMonths: 120 },
    ],
    [
      { sex: 'female', living_type: 'GLWB', living_rule: 'Rollup Ratchet' },
      { sex: 'F', livingType: 'lifetime-withdrawal', livingRule: 'rollup-ratchet' },
    ],
    [
      { fund_US_large: '1000', fund_cash: '0', fee_US_large: '0.5%' },
      { holdings: [{ fund: 'US_large', value: 1000, fee: 0.005 }] },
    ],
    [{ account_value: undefined, fund_a: '0', fund_b: '' }, { holdings: [{ fund: 'a', value: 0 }] }],
    [{ living_type: 'accumulation', accumulation_months: '60 12 120' }, { accumulationMonths: [12, 60] }],
    [{ count: '0', account_value: '0' }, { count: 0 }],
    [
      { count: '0.5', withdrawal_rate: '1', annuity_rate: '-0.01' },
      { count: 0.5, withdrawalRate: 1, annuityRate: -0.01 },
    ],
  ])('%j is read', async (change, policy) => {
    expect((await readBook(bookOf(change))).book).toMatchObject([policy]);
  });

  test.each([
    [{ policy_id: '' }, 'policy_id', 'a value is required'],
    [{ policy_id: 'a\x1bb' }, 'policy_id', 'control character'],
    [{ sex: '1' }, 'sex', 'expected one of M, F'],
    [{ age: '720' }, 'age', 'not an age in years'],
    [{ age: '' }, 'age', 'a value is required'],
    [{ birth_date: '1970-01-01' }, 'age', 'disagrees with the birth date, which gives 56.67'],
    [born('2066-01-01'), 'birth_date', 'after the valuation date'],
    [born('13/01/66'), 'birth_date', 'four digits'],
    [{ term_months: '0' }, 'term_months', 'has matured'],
    [{ term_months: '10.5' }, 'term_months', 'not a whole number'],
    [{ term_months: '9999' }, 'term_months', 'over 1440 months'],
    [{ maturity_date: '2030-09-30' }, 'term_months', 'which gives 48'],
    [matures('2026-09-30'), 'maturity_date', 'matured on 2026-09-30'],
    [{ issue_date: '2026-10-01' }, 'issue_date', 'after the valuation date'],
    [{ duration_months: '900' }, 'duration_months', 'before the life was born'],
    [{ account_value: '-1' }, 'account_value', 'negative'],
    [{ account_value: '' }, 'account_value', 'no account value'],
    [{ fund_a: '600', fund_b: '300' }, 'account_value', 'not the sum of the funds, 900'],
    [{ base_fee: '2' }, 'base_fee', 'write 0.02 or 2%'],
    [{ rider_fee: '1' }, 'rider_fee', 'write 0.01 or 1%'],
    [{ withdrawal_rate: '5' }, 'withdrawal_rate', 'write 0.05 or 5%'],
    [{ death_rule: 'rachet' }, 'death_rule', 'did you mean "ratchet"?'],
    [{ living_rule: 'living' }, 'living_rule', 'is not known'],
    [{ step_years: '0' }, 'step_years', 'not from 1'],
    [{ accumulation_months: '12 121' }, 'accumulation_months', 'month 121 is outside the term'],
    [{ accumulation_months: '12,24' }, 'accumulation_months', 'separated by spaces'],
  ])('%j is refused', async (change, column, cause) => {
    await expect(readBook(bookOf(change))).rejects.toMatchObject({
      faults: [{ file: 'in.csv', row: 2, column, cause: expect.stringContaining(cause) }],
    });
  });

  test.each([
    [{ death_rollup: '0.05' }, 'death_rule does not roll up'],
    [{ rider_fee: '0.5' }, '0.5 means 50%'],
    [{ birth_date: '1966-03-31' }, 'the exact age from the birth date is used'],
    [matures('2026-10-15'), 'projected for one month'],
    [{ policy_id: '1.23E+11' }, 'may have lost digits'],
    [{ ridr_fee: '0.01' }, 'did you mean "rider_fee"?'],
    [{ fee_rider: '0.01' }, 'did you mean "rider_fee"?'],
    [{ 'death_base (old)': '1' }, 'did you mean "death_base"?'],
    [{ 'count (policy)': '1' }, 'did you mean "count"?'],
    [{ FundBonds: '1' }, 'fund_<name>'],
  ])('%j is read with a warning', async (change, warning) => {
    expect((await readBook(bookOf(change))).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('other columns are labels', async () => {
    const labels = { country: 'ZA', agent: '007', product: '', ['__proto__']: 'x' };
    const read = await readBook(bookOf(labels));
    expect(Object.entries(read.book[0].labels)).toEqual(Object.entries(labels));
    expect(read).toMatchObject({ labels: Object.keys(labels), warnings: [] });
  });

  test('faults are gathered, and the list is bounded', async () => {
    const error = await readBook(bookOf(...Array(131).fill({ policy_id: 'A' }))).catch((thrown) => thrown);
    expect(error.faults[99]).toMatchObject({ row: 102, cause: '"A" is repeated from row 2' });
    expect(error.omitted).toBe(30);
  });

  test('a book needs its required columns and a policy', async () => {
    await expect(readBook(bookOf({ sex: undefined }))).rejects.toThrow('row 1: there is no sex column');
    await expect(readBook(bookOf({}).split('\n')[0])).rejects.toThrow('there are no policies');
  });

  test("the sink is awaited, and its error is the caller's", async () => {
    const sink = () => Promise.reject(new Error('disk full'));
    await expect(
      readPortfolio(bytesSource('a', bookOf({})), { valuationDate: '2026-09-30' }, sink),
    ).rejects.toThrow('disk full');
  });
});

describe('the order of day and month', () => {
  const age = async (options, ...changes) => (await readBook(bookOf(...changes), options)).book[0].ageMonths;

  test('is settled by the column, by another column, or by dateOrder', async () => {
    expect(await age({}, born('01/09/1966'), born('13/01/1970'))).toBe(720);
    expect(await age({}, { ...born('01/09/1966'), issue_date: '12/31/2020' })).toBe(728);
    expect(await age({ dateOrder: 'month-first' }, born('01/09/1966'))).toBe(728);
  });

  test('is never guessed', async () => {
    await expect(age({}, born('01/09/1966'))).rejects.toThrow(
      'could be 1966-09-01 or 1966-01-09; set dateOrder',
    );
    await expect(age({}, born('13/01/1966'), born('01/13/1966'))).rejects.toThrow(
      'not a day-first date, as "13/01/1966" on row 2',
    );
    await expect(age({ dateOrder: 'month-first' }, born('13/01/1966'))).rejects.toThrow('as dateOrder says');
  });

  test('may stay open while there is no valuation date', async () => {
    const options = { valuationDate: undefined };
    expect(await readBook(bookOf(born('01/09/1966')), options)).toMatchObject({ policies: 1, book: [] });
    await expect(readBook(bookOf({ ...born('31/02/1966') }), options)).rejects.toThrow('not a date');
  });
});

describe('the Gan-Valdez layout', () => {
  const book = (product) =>
    'RECORDID,gender,producttype,issueDate,matDate,birthDate,currentDate,baseFee,riderFee,rollUpRate,gbAmt,gmwbBalance,' +
    'wbWithdrawalRate,FundValue1,FundValue2,FundNum1,FundNum2,FundFee1,FundFee2\n' +
    `1,F,${product},2/1/2010,3/1/2030,4/1/1960,6/1/2014,0.02,0.005,0.04,900,0,0,0,800,1,7,0.003,0.0045`;

  test.each([
    [
      'DBRU',
      {
        deathBase: 900,
        deathRule: 'rollup',
        deathRollup: 0.04,
        livingType: 'none',
        livingBase: 0,
        livingRollup: 0,
      },
    ],
    [
      'IBRU',
      {
        deathBase: 0,
        deathRollup: 0,
        livingType: 'income',
        livingBase: 900,
        livingRollup: 0.04,
        annuityRate: 0.05,
      },
    ],
    [
      'DBMB',
      {
        deathBase: 900,
        deathRule: 'ratchet',
        livingType: 'maturity',
        livingBase: 900,
        livingRule: 'ratchet',
        livingRollup: 0,
      },
    ],
  ])('%s', async (productType, terms) => {
    expect((await readBook(book(productType), { valuationDate: '2014-06-01' })).book).toMatchObject([
      {
        ...terms,
        ageMonths: 650,
        termMonths: 189,
        durationMonths: 52,
        holdings: [{ fund: '7', value: 800, fee: 0.0045 }],
        labels: { productType },
      },
    ]);
  });

  test('currentDate must be the valuation date', async () => {
    await expect(readBook(book('DBRP'))).rejects.toThrow(
      'is 2014-01-06 or 2014-06-01, but must be 2026-09-30',
    );
    await expect(readBook(book('DBRP'), { dateOrder: 'month-first' })).rejects.toThrow(
      'column currentDate: 2014-06-01 is not the valuation date, 2026-09-30',
    );
  });
});

describeWithPublicData('published books', () => {
  const read = (name, valuationDate) =>
    readBook(fileSource(publicFile(`in-force/${name}`)), { valuationDate });
  const sum = (book, figure) => book.reduce((total, policy) => total + figure(policy), 0);

  test('x1.csv, whose own ages and terms check the dates', async () => {
    const { book, warnings } = await read('x1.csv', '2014-06-01');
    expect([book.length, new Set(book.map((p) => p.labels.productType)).size, warnings]).toEqual([
      340,
      19,
      [],
    ]);
    expect(book.find(({ id }) => id === '302').labels.fmv).toBe('72574.188507');
    expect(sum(book, (p) => +p.labels.fmv)).toBeCloseTo(35_080_200.132096, 4);
    // The file counts years of 365 days.
    const months = (years) => Math.round((years * 365 * 12) / 365.25);
    expect(book.map((p) => [p.ageMonths, p.termMonths])).toEqual(
      book.map(({ labels }) => [months(labels.age), months(labels.ttm)]),
    );
  });

  test('inforce_small.csv, whose dates read both ways', async () => {
    const { book } = await read('inforce_small.csv', '2014-06-01');
    expect(sum(book, (p) => Math.max(p.deathBase, p.livingBase))).toBeCloseTo(12_565_436.31, 2);
    expect(book[0]).toMatchObject({
      ageMonths: 47 * 12 + 4,
      termMonths: 19 * 12 + 3,
      durationMonths: 8 * 12 + 9,
    });
    expect((await read('inforce_small.csv', undefined)).policies).toBe(38);
  });
});
