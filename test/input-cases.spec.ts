// Ordinary inputs that are easily misread, each with its right value. The files in input-cases are synthetic.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from '@jest/globals';
import { fileSource, inspectFile, parseDocument } from '#formats';
import { blackScholes, specOf } from '../libs/runs/src/testing/memory.js';
import { runOnFiles, runSpecFile } from './support/in-process.js';

const path = (name) => fileURLToPath(new URL(`input-cases/${name}`, import.meta.url));
const run = (name, changes?) => runSpecFile(path(`${name}.yaml`), changes);
const inspect = (kind, name, options = {}) =>
  inspectFile(kind, fileSource(path(name)), { valuationDate: '2026-09-30', ...options });
const contentOf = async (...file) => {
  const { content, faults } = await inspect(...file);
  expect(faults).toEqual([]);
  return content;
};
const sigmaOf = ({ figures }) => figures.fits[0].model.sigma;
const containing = (text) => expect.stringContaining(text);

describe('whole runs', () => {
  test.each([
    ['last-anniversary-lost/spec', 'claims', 100 * 1.05 ** 4 - 100],
    ['last-anniversary-lost/term-years', 'claims', 21.550625],
    ['where-partial-match/spec', 'expenses', 24],
    ['where-partial-match/nbsp', 'expenses', 24],
    ['where-partial-match/gmmb', 'expenses', 24],
    ['where-partial-match/typo', 'expenses', 24],
    ['where-leading-zeros/spec', 'expenses', 12],
    ['where-true/spec', 'expenses', 12],
    ['monthly-lapse-header/spec', 'claims', (100 - 0.0001) * 0.995 ** 11],
    ['qx-qy/spec', 'claims', 10],
    ['name-case/spec', 'claims', 50],
    ['name-case/account-fund', 'claims', 50],
    ['name-case/map', 'claims', 50],
    ['name-case/group', 'claims', 50],
  ])('%s has %s of %d', async (name, figure, right) => {
    expect((await run(name)).figures.totals[figure]).toBeCloseTo(right, 8);
  });

  test.each([
    ['where-partial-match/spec', [{ product: 'Saver' }]],
    ['where-partial-match/nbsp', [{ product: expect.stringMatching(/^Saver\sPlus$/) }]],
    ['where-leading-zeros/spec', [{ product: '007' }, { product: '7' }]],
    ['name-case/group', [{ 'Product Code': 'x', Gender: 'M' }]],
  ])('the groups of %s', async (name, labels) => {
    expect((await run(name)).figures.groups.map((group) => group.labels)).toEqual(labels);
  });

  test('a listed value that matches nothing is named', async () => {
    expect((await run('where-partial-match/typo')).warnings).toContainEqual(
      'assumptions.overrides[0].where.product: no policy has "Savr"; did you mean "Saver"?',
    );
  });

  test('a row titled as zero rates is not bootstrapped', async () => {
    const { figures } = await run('dated-zero-curve-as-par/spec');
    expect(figures.curve.spotRates[30]).toBeCloseTo(Math.expm1(0.045), 12);
    expect(figures.totals.claims).toBeCloseTo(100 * Math.exp(-0.02), 10);
  });

  test('a fund map is not paired against its names, and can be mapped', async () => {
    const name = 'fund-map-by-position/spec';
    await expect(run(name)).rejects.toThrow(
      'column Bond: this stands in the place of the index "equity", but is named like "bonds"',
    );
    const { market } = parseDocument('spec.yaml', readFileSync(path(`${name}.yaml`)));
    const funds = { file: 'map.csv', columns: { bonds: 'Bond', equity: 'Equities' } };
    expect((await run(name, { market: { ...market, funds } })).figures.totals.claims).toBe(0);
  });

  test('a tail of too few scenarios is named, and one of enough is not', async () => {
    const tails = async (changes?) =>
      (await run('cte-zero-error/spec', changes)).warnings.filter((text) => text.includes('too thin'));
    expect(await tails()).toEqual([containing('beyond the VaR at 0.95, 0.99, 0.995;')]);
    expect(await tails({ risk: { levels: [0.9] } })).toEqual([]);
  });

  test('a price in pence is named by its row, and the fit without it is right', async () => {
    const { warnings } = await run('history-100x-price/spec');
    expect(warnings).toEqual([expect.stringMatching(/^prices.csv, row 62: .* the next goes back/)]);
    const lines = readFileSync(path('history-100x-price/prices.csv'), 'utf8').split('\n');
    const mended = lines
      .with(
        61,
        lines[61].replace(/,.*/, (price) => `,${price.slice(1) / 100}`),
      )
      .join('\n');
    const fit = await runOnFiles(
      { kind: 'calibration', history: 'p', models: ['black-scholes'] },
      () => mended,
    );
    expect(sigmaOf(fit)).toBeCloseTo(0.1267, 4);
    expect(fit.warnings).toEqual([]);
  });

  test('filled weekends give the volatility of the weekdays', async () => {
    const [filled, plain] = [
      await run('history-weekends-filled/spec'),
      await run('history-weekends-filled/weekdays'),
    ];
    expect(sigmaOf(filled)).toBe(sigmaOf(plain));
    expect(sigmaOf(filled)).toBeCloseTo(0.1896, 4);
    expect([filled.warnings, plain.warnings]).toEqual([[containing('Saturday and Sunday')], []]);
  });

  test('a short history gives the fits that it allows', async () => {
    const fit = await run('short-history-default-models/spec');
    expect(fit.figures.ranking).toEqual(['black-scholes']);
    expect(sigmaOf(fit)).toBeCloseTo(0.1241, 4);
    expect(fit.warnings).toContainEqual(containing('merton needs at least 50 returns'));
  });
});

describe('files', () => {
  test('a per-cent sign that a format only writes is obeyed', async () => {
    expect((await contentOf('curve', 'literal-percent-format/curve.xlsx')).curves[0].rates).toEqual([
      0.001, 0.0015, 0.002,
    ]);
  });

  test.each(['two-row-header', 'repeated-unused', 'unheaded-unused'])('the life table %s', async (name) => {
    const { M, F } = (await contentOf('mortality', `life-table-layouts/${name}.csv`)).bySex;
    expect([M.firstAge, M.rates[0], F.firstAge, F.rates[0]]).toEqual([60, 0.01, 60, 0.005]);
  });

  test('a life table that is padded with spaces', async () => {
    const { table } = await contentOf('mortality', 'life-table-layouts/spaces.txt');
    expect(table).toMatchObject({ firstAge: 60, rates: [0.01, 0.011], madeFor: 'M' });
  });

  test('a scale with no header over its ages', async () => {
    expect(await contentOf('improvement', 'life-table-layouts/scale.csv')).toEqual({
      firstAge: 20,
      firstYear: 2020,
      rates: [
        [0.01, 0.01],
        [0.011, 0.011],
      ],
    });
  });

  test("the Bank of England's layout", async () => {
    expect((await contentOf('curve', 'curve-terms-across/curve.csv')).curves).toEqual([
      {
        name: '2026-09-30',
        terms: [0.5, 1, 5, 10],
        rates: [0.039, 0.038, 0.039, 0.043],
        compounding: 'continuous',
      },
    ]);
  });

  test.each([
    ['yy', '2026-06-22', '2026-06-23'],
    ['month', '2020-01-01', '2020-02-01'],
    ['short-row', '2024-01-02', '2024-01-03'],
    ['yf', '2024-01-02', '2024-01-03'],
  ])('the history %s', async (name, ...dates) => {
    expect(await contentOf('history', `history-layouts/${name}.csv`)).toMatchObject({
      dates,
      prices: [100, 101],
    });
  });

  test.each([
    ['amp', {}],
    ['end', {}],
    ['coded', { codes: { sex: { 0: 'M', 1: 'F' } } }],
  ])('the model points %s', async (name, options) => {
    const { content, warnings } = await inspect('portfolio', `prophet-mpf/${name}.rpt`, options);
    expect([content, warnings]).toMatchObject([{ policies: 2, accountValue: 3000, labels: [] }, []]);
  });

  test('a sex in codes asks for their meanings', async () => {
    const { faults } = await inspect('portfolio', 'prophet-mpf/coded.rpt');
    expect(faults[0]).toMatchObject({ row: 3, column: 'sex', cause: containing('codes can say') });
  });

  test('words under fund_set are a label', async () => {
    expect(await contentOf('portfolio', 'fund-label-column/book.csv')).toMatchObject({
      accountValue: 100,
      labels: ['fund_set'],
    });
  });
});

describe("a product's table", () => {
  const endowment = readFileSync(new URL('../examples/endowment/endowment.yaml', import.meta.url), 'utf8');
  const files = {
    'book.csv': 'policy_id,sex,age,term_months,account_value,premium\nA,F,40,24,1000,10',
    p: endowment.replace(/penalty: \{.*/, 'penalty: { file: t }'),
  };
  const spec = specOf({
    products: [{ file: 'p', tables: { penalty: 't' } }],
    assumptions: { mortality: 'none', lapse: { rate: 0.1 } },
    scenarios: { count: 8 },
  });
  const totalsWith = async (t, p = files.p) =>
    (await runOnFiles(spec, (name) => ({ ...files, t, p })[name])).figures.totals;

  test('may have headings above its names', async () => {
    const table = 'policy_year,penalty\n1,0.06\n2,0.04';
    expect(await totalsWith(`Details,Values\n${table}`)).toEqual(await totalsWith(table));
  });

  test.each([
    ['penalty,year\n0.06,1', 'policy_year', 'column penalty: this is column 1'],
    ['Duration (months),charge\n0,0.06', 'policy_year', 'not in the unit of time of penalty(policy_year)'],
    ['charge,Policy Year\n0.06,1', 'policy_year', 'column Policy Year: this is column 2'],
    ['age,policy_year,rate\n40,1,0.06', 'policy_year, age', 'in the order of penalty(policy_year, age)'],
  ])('%j is not paired against its names', async (table, keys, cause) => {
    await expect(
      totalsWith(table, files.p.replace('penalty(policy_year)', `penalty(${keys})`)),
    ).rejects.toThrow(cause);
  });
});

describe('names in a specification', () => {
  const HEADER = 'policy_id,sex,age,term_months,count,account_value,living_type,living_base,plan';
  /** The counts are 1, 10, 100 and so on, so that the digits of the expenses show which rows were met. */
  const bookOf = (rows) =>
    [HEADER, ...rows.map(([id, plan], i) => `${id},F,60,12,${10 ** i},100,GMMB,120,${plan}`)].join('\n');
  const costing = (where, perPolicy = 1) => ({ where, expenses: { perPolicy } });
  const value = (rows, overrides, changes = {}) =>
    runOnFiles(
      specOf({
        market: { curve: { flatRate: 0 } },
        assumptions: { mortality: 'none', overrides },
        scenarios: { count: 8 },
        ...changes,
      }),
      () => bookOf(rows),
    );
  const PLANS = [
    ['a', 'Café Plus'],
    ['b', 'CAFE\u0301_PLUS'],
    ['c', 'A-'],
    ['d', 'A'],
    ['A', '1-2'],
    ['f', '12'],
  ];

  test.each([
    [{ PLAN: 'café-plus' }, 11],
    [{ plan: 'a' }, 1000],
    [{ plan: 12 }, 100_000],
    [{ gender: 'female', plan: '1 2' }, 10_000],
    [{ policy_id: 'A' }, 10_000],
    [{ 'Policy No': 'B' }, 10],
  ])('%j meets the rows %d', async (where, expenses) => {
    expect((await value(PLANS, [costing(where)])).figures.totals.expenses).toBeCloseTo(expenses, 6);
  });

  test('two spellings that the specification tells apart stay apart', async () => {
    const rows = [
      ['a', 'ab'],
      ['b', 'AB'],
      ['c', 'Ab'],
    ];
    const { figures, warnings } = await value(
      rows,
      [costing({ plan: 'ab' }, 1), costing({ plan: 'AB' }, 2)],
      { groupBy: ['plan'] },
    );
    expect(figures.totals.expenses).toBeCloseTo(21, 9);
    expect(figures.groups).toHaveLength(3);
    expect(warnings).toContainEqual(containing('the book has "ab", "AB" and "Ab", and only "ab" is taken'));
  });

  test('and so do two that two entries of products list', async () => {
    const products = ['ab', 'AB'].map((plan) => ({ name: 'standard', where: { plan } }));
    const { warnings } = await value(
      [
        ['a', 'ab'],
        ['b', 'AB'],
      ],
      [],
      { products },
    );
    expect(warnings.filter((text) => /no row/.test(text))).toEqual([]);
    await expect(
      value(
        [
          ['a', 'ab'],
          ['b', 'Ab'],
        ],
        [],
        { products },
      ),
    ).rejects.toThrow('no entry of products takes a row with plan "Ab"');
  });

  test('an index may be spelt another way wherever it is named', async () => {
    const stressed = (name) =>
      value([['a', 'x']], [], {
        kind: 'stress',
        market: {
          curve: { flatRate: 0.02 },
          indices: { 'world equity': blackScholes(0.2) },
          indexOrder: [name],
          rates: { type: 'hull-white', meanReversion: 0.1, sigma: 0.01, correlation: { [name]: 0.5 } },
          funds: { all: { weights: { [name]: 1 } } },
        },
        models: [{ name: 'calm', indices: { [name]: blackScholes(0.1) } }],
        exposures: { [name]: { currency: 'USD' } },
        stresses: [
          { name: 'fall', equity: { [name]: -0.3 }, currency: -0.1 },
          {
            name: 'storm',
            volatility: { [name]: 0.5 },
            indices: { [name]: 0.1 },
            parameters: { [name]: { sigma: 0.1 } },
          },
        ],
      });
    const [own, other] = [await stressed('world equity'), await stressed('World_Equity')];
    expect([other.policies, other.scenarios]).toEqual([own.policies, own.scenarios]);
  });

  test('YAML keeps a code as it is written, and a figure as a figure', () => {
    const text = `
      funds: { select: { fee: 0.010 } }
      overrides: [{ where: { plan: [007, 1.10], open: TRUE }, lapse: { rate: 0.050 } }]
      portfolio: { file: b, sheet: 2020, constants: { plan: 007, base_fee: 0.010 }, codes: { fee: { 01: 0.010 } } }`;
    expect(parseDocument('s.yaml', Buffer.from(text))).toEqual({
      funds: { select: { fee: 0.01 } },
      overrides: [{ where: { plan: ['007', '1.10'], open: 'TRUE' }, lapse: { rate: 0.05 } }],
      portfolio: {
        file: 'b',
        sheet: '2020',
        constants: { plan: '007', base_fee: 0.01 },
        codes: { fee: { '01': 0.01 } },
      },
    });
  });

  test('a table that says it is for men is named when it is used for women', async () => {
    const files = { 'book.csv': bookOf([['a', 'x']]), t: 'Assured lives, males\nage,qx\n60,0.1\n61,1' };
    const { warnings } = await runOnFiles(
      specOf({ assumptions: { mortality: 't' }, scenarios: { count: 8 } }),
      (name) => files[name],
    );
    expect(warnings).toContainEqual('The table "t" is for sex M, but is used for 1 policy of sex F.');
  });

  test('a column at fault refuses only the run that chooses it', async () => {
    const files = { 'book.csv': bookOf([['a', 'x']]), l: 'year,lapses,exposure\n1,0.1,2500' };
    const choosing = (name) =>
      runOnFiles(
        specOf({ assumptions: { mortality: 'none', lapse: { file: 'l', name } }, scenarios: { count: 8 } }),
        (file) => files[file],
      );
    expect((await choosing('Lapses')).basis.assumptions.lapse.rate).toEqual([0.1]);
    await expect(choosing('exposure')).rejects.toThrow('l, row 2, column exposure: "2500" means');
    await expect(choosing(undefined)).rejects.toThrow('is required, since l has 2 columns');
  });
});
