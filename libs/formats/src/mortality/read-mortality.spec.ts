import { describe, expect, test } from '@jest/globals';
import { describeWithPublicData, publicFile } from '../../../../test/support/public-data.js';
import { fileSource, readMortality } from '../index.js';
import { sourceOf } from '../testing/read.js';

const read = async (content) => (await readMortality(sourceOf(content))).content;
const q = (table, age) => table.rates[age - table.firstAge];
const select = ({ select }, issueAge) => select.rates[issueAge - select.firstIssueAge];

describe('tables of q or l', () => {
  test.each([
    'age,qx\n61,0.5\n60,0.0081\n62+,1',
    'Âge;Lx\n60;20000\n61;19838\n62;9919\n63;0\n64;0',
    'x,lx,dx,q(x)\n60,9,9,0.0081\n61,9,9,0.5\n62,9,9,1',
    'age,qx per 1000\n59,\n60,8.1\n61,500\n62,1000',
    'age,1000qx\n60,8.1\n61,500\n62,1000',
    'age,Mortality rate (%)\n60,0.81\n61,50\n62,100',
  ])('%j', async (text) => {
    expect(await read(text)).toEqual({ table: { name: 'in.csv', firstAge: 60, rates: [0.0081, 0.5, 1] } });
  });

  test.each(['age,Female,Male\n60,0.01,0.02\n61,,1', 'sex,age,q\nF,60,0.01\nmale,61,1\nM,60,0.02'])(
    'by sex: %j',
    async (text) => {
      expect(await read(text)).toMatchObject({ bySex: { M: { rates: [0.02, 1] }, F: { rates: [0.01] } } });
    },
  );

  test('survivors that stop early give no rate for their last age', async () => {
    const { content, warnings } = await readMortality(sourceOf('age,lx\n60,100\n61,90'));
    expect(content.table.rates).toEqual([0.1]);
    expect(warnings).toEqual([expect.stringContaining('ends at age 60 with a rate below 1')]);
  });

  test('per-mille rates that are all below 1 are flagged', async () => {
    expect((await readMortality(sourceOf('age,q\n20,0.5\n21,0.6'))).warnings[0]).toContain('per mille?');
  });

  test.each([
    ['age,qx\n60,8.1', 'row 2, column qx: 8.1 is above 1'],
    ['age,qx\n60,-0.01', 'negative'],
    ['age,qx\n60,0.1\n61,\n62,0.2', 'no figure for age 61'],
    ['age,qx\n60,0.1\n60,0.2', 'age 60 is repeated from row 2'],
    ['age,qx\n0,0.1\n1,0.1\n5,0.1\n10,0.1\n15,0.1\n20,0.1', '5-year bands'],
    ['age,qx\n60.5,0.1', 'not a whole age'],
    ['age,lx\n60,90\n61,100', 'survivors rise'],
    ['age,male\n60,1\n61,0.99', 'head the column "lx"'],
    ['age,q,rate\n60,0.1,0.2', 'could each be the table'],
    ['age,ex\n60,0.1', 'expected a header row'],
  ])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));
});

describe('XTbML', () => {
  const ys = (first, rates) =>
    `<Axis>${rates.map((rate, i) => `<Y t="${first + i}">${rate}</Y>`).join('')}</Axis>`;
  const table = (axes, values, scaling = 0) =>
    `<Table><MetaData><ScalingFactor>${scaling}</ScalingFactor>${axes.map((id) => `<AxisDef id="${id}"/>`).join('')}</MetaData><Values>${values}</Values></Table>`;
  const xtbml = (tables, type = 'Annuitant Mortality') =>
    `<XTbML><ContentType>${type}</ContentType><TableName>T</TableName>${tables}</XTbML>`;
  const ultimate = table(['Age'], ys(60, [0.1, 1]));

  test.each([0, 1])('select durations may start at %i, and blanks are not zeros', async (first) => {
    const selectTable = table(['Age', 'Duration'], `<Axis t="60">${ys(first, [0.05, ''])}</Axis>`);
    expect(await read(xtbml(selectTable + ultimate))).toEqual({
      table: {
        name: 'T',
        firstAge: 60,
        rates: [0.1, 1],
        select: { firstIssueAge: 60, rates: [[0.05, null]] },
      },
    });
  });

  test.each([
    ['not death rates', xtbml(ultimate, 'Termination Voluntary')],
    ['improvement scale', xtbml(ultimate, 'Projection Scale')],
    ['has 2 tables', xtbml(ultimate + ultimate)],
    ['by "Age and Year"', xtbml(table(['Age', 'Year'], ''))],
    ['scaling factor', xtbml(table(['Age'], ys(60, [0.1]), 3))],
    ['no figure for age 61', xtbml(table(['Age'], ys(60, [0.1, '', 1])))],
    ['the XML is damaged', xtbml(ultimate).slice(0, -30)],
    ['the XML is damaged', `<!DOCTYPE x [<!ENTITY e "0.1">]>${xtbml(table(['Age'], ys(60, ['&e;'])))}`],
    ['not an XTbML table', '<html></html>'],
  ])('refusal: %s', (message, text) => expect(read(text)).rejects.toThrow(message));
});

describeWithPublicData('published tables', () => {
  const published = (name) => read(fileSource(publicFile(`mortality/${name}`)));

  test.each([
    ['t1580.xml', 0, 110, 0.01719],
    ['t887.xml', 5, 115, 0.00994],
    ['t2585.xml', 0, 120, 0.008106],
    ['t995.xml', 15, 104, 0.0244],
    ['t3287.xml', 0, 120, 0.01064],
    ['TH0002.csv', 0, 110, (79926 - 78552) / 79926],
  ])('%s', async (name, first, last, q65) => {
    const { table } = await published(name);
    expect([table.firstAge, table.firstAge + table.rates.length - 1, q(table, 65)]).toEqual([
      first,
      last,
      q65,
    ]);
  });

  test('select rates', async () => {
    expect(select((await published('t995.xml')).table, 45)[0]).toBe(0.00367);
    const { table } = await published('t3287.xml');
    expect([select(table, 45)[0], select(table, 45)[24], q(table, 70)]).toEqual([0.00055, 0.01551, 0.01716]);
    const preferred = (await published('t1076.xml')).table;
    expect([select(preferred, 98)[0], ...select(preferred, 98).slice(22)]).toEqual([0.31637, 1, null, null]);
    expect(preferred.select.rates.flat().filter((rate) => rate === null)).toHaveLength(142);
  });

  test('a workbook in long format', async () => {
    const { M, F } = (await published('mortality-tables.xlsx')).bySex;
    expect([q(M, 65), q(F, 65), M.rates.length + F.rates.length]).toEqual([0.0234, 0.01105, 142]);
  });

  test.each([
    ['t2975.xml', '5-year bands'],
    ['t2583.xml', 'improvement scale'],
    ['t3610.xml', 'improvement scale'],
  ])('%s is refused', (name, message) => expect(published(name)).rejects.toThrow(message));
});
