import { describe, expect, test } from '@jest/globals';
import { bytesSource, inspectFile, readPortfolio } from '#formats';
import { readProductTable } from './read-product-table.js';

describe("a product's table", () => {
  const read = async (text) =>
    (await readProductTable(bytesSource('t.csv', text))).content.entries.map(({ keys, value }) => [
      ...keys,
      value,
    ]);
  const bySex = [
    [60, 'M', 0.05],
    [60, 'F', 0.045],
    [70, 'M', 0.06],
    [70, 'F', 0.055],
  ];

  test.each([
    ['age,sex,rate\n60,male,5%\n60,F,0.045\n70+,M,0.06\n70+,f,5.5%', bySex],
    ['Rates\nage;Male;Female\n60;0,05;0,045\n70;0,06;0,055', bySex],
    [
      'age,1,5+\n60,0.1,0.2',
      [
        [60, 1, 0.1],
        [60, 5, 0.2],
      ],
    ],
    [
      'age,80%,100%\n60,3,4',
      [
        [60, 0.8, 3],
        [60, 1, 4],
      ],
    ],
    [
      'age\\plan,gold,silver\n60,1,2',
      [
        [60, 'gold', 1],
        [60, 'silver', 2],
      ],
    ],
  ])('%j', async (text, entries) => expect(await read(text)).toEqual(entries));

  test.each([
    ['year,rate\n1,0.1\n1,0.2', 't.csv, row 3, column year: "1" is repeated from row 2'],
    ['year,rate\n1,0.1\n2,0.1\n3O,0.2', 'row 4, column year: "3O" is not a number'],
    ['year,rate\n1,', 'row 2, column rate: the cell is empty'],
    ['1,0.1\n2,0.2', 'expected a header row'],
  ])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));
});

describe("a product's columns", () => {
  const columns = [
    { name: 'premium', type: 'number', min: 0 },
    { name: 'fund_charge', type: 'number', default: 0.01, max: 1 },
    { name: 'death_rule', type: 'word', words: ['sum-assured', 'units'], default: 'units' },
    { name: 'base_fee', type: 'number', default: 0 },
  ];
  const products = [{ name: 'own', where: { plan: ['E'] }, columns }, { name: 'standard' }];
  const book = (header, ...rows) =>
    [`policy_id;plan;sex;age;term_months;account_value;${header}`, ...rows].join('\n');
  const options = { valuationDate: '2026-09-30', products };
  async function read(text, more = {}) {
    const policies = [];
    const { warnings } = await readPortfolio(
      bytesSource('b.csv', text),
      { ...options, ...more },
      (row) => void policies.push(row),
    );
    return { policies, warnings };
  }
  const mixed = book(
    'PREMIUM (EUR);Fund charge %;death_rule;base_fee',
    'A;E;F;40;12;0;1.200,50;1,5;Sum Assured;25',
    'B;V;M;50;12;9;;;ratchet;0,01',
  );

  test('each row is read by the rules of its own product', async () => {
    const { policies, warnings } = await read(mixed);
    expect(policies).toMatchObject([
      {
        product: 0,
        baseFee: 0,
        holdings: [{ fund: null }],
        terms: { premium: 1200.5, fund_charge: 0.015, death_rule: 'sum-assured', base_fee: 25 },
      },
      { product: 1, baseFee: 0.01, deathRule: 'ratchet' },
    ]);
    expect([policies[1].terms, warnings]).toEqual([undefined, []]);
  });

  test('they may be mapped or constant, and are inspected', async () => {
    const { policies } = await read(book('Beitrag', 'A;E;F;40;12;0;7'), {
      columns: { premium: 'Beitrag' },
      constants: { fund_charge: '2%' },
    });
    expect(policies[0].terms).toEqual({ premium: 7, fund_charge: 0.02, death_rule: 'units', base_fee: 0 });
    const { columns, profiles } = await inspectFile('portfolio', bytesSource('b.csv', mixed), options);
    expect(columns).toContainEqual({ header: 'PREMIUM (EUR)', readAs: 'premium' });
    expect(profiles[0].bins.map(({ policies }) => policies)).toEqual([1, 1]);
  });

  test("another product's column is a label, and a figure in it draws a warning", async () => {
    const { policies, warnings } = await read(
      book('premium', 'A;E;F;40;12;0;7', 'B;V;M;50;12;9;0', 'C;V;M;50;12;9;8'),
    );
    expect(policies.map(({ labels }) => labels.premium)).toEqual([undefined, '0', '8']);
    expect(warnings).toEqual([
      'b.csv, row 4, column premium: this has no effect, because the product standard does not read it',
    ]);
  });

  test('a scale in the header is obeyed', async () => {
    const { policies } = await read(book('premium (000);fund_charge (bp)', 'A;E;F;40;12;0;1,5;30'));
    expect(policies[0].terms).toMatchObject({ premium: 1500, fund_charge: 0.003 });
  });

  test('a required column may be absent only if no row takes its product', async () => {
    expect((await read(book('premum', 'B;V;M;50;12;9;'))).policies).toHaveLength(1);
    await expect(read(book('premum', 'A;E;M;50;12;9;1'))).rejects.toThrow(
      'there is no premium column; is "premum" meant for it?',
    );
  });

  test.each([
    ['-1;;', 'b.csv, row 2, column premium: -1 is below the least allowed, 0'],
    ['1;2;', 'column fund_charge: 2 is above the most allowed, 1; rates are decimals'],
    ['1;;unit', 'column death_rule: "unit" is not known; did you mean "units"?'],
  ])('%s is refused', (cells, message) =>
    expect(read(book('premium;fund_charge;death_rule', `A;E;F;40;12;0;${cells}`))).rejects.toThrow(message),
  );
});
