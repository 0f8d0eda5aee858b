import { expect, test } from '@jest/globals';
import { curveFrom } from '#market';
import { describeWithPublicData, publicFile } from '../../../test/support/public-data.js';
import { fileSource, readCurves, readImprovement, readLapses } from './index.js';
import { textOf } from './table/grid.js';
import { openTableFile } from './table/open.js';
import { sourceOf } from './testing/read.js';

const published = (name) => fileSource(publicFile(name));

test('lapse rates are read by policy year, in any order', async () => {
  expect(
    (await readLapses(sourceOf('Policy year;GMDB;GMWB %\n2+;0,05;2,5\n1;0,1;4'))).content.columns,
  ).toEqual([
    { name: 'GMDB', rates: [0.1, 0.05] },
    { name: 'GMWB', rates: [0.04, 0.025] },
  ]);
});

test.each([
  ['year,rate\n0,0.1\n1,0.1', 'row 2, column year: expected policy year 1'],
  ['year,rate\n1,0.1\n3,0.1', 'row 3, column year: expected policy year 2'],
  ['year,rate\n1,5', 'write 0.05 or 5%'],
  ['year,a\n1,0.1\n2,', 'row 3, column a: the cell is empty'],
])('the lapse table %j is refused', (text, message) =>
  expect(readLapses(sourceOf(text))).rejects.toThrow(message),
);

test('an improvement scale is by age, or by age and calendar year', async () => {
  const read = async (text) => (await readImprovement(sourceOf(text))).content;
  expect(await read('age,improvement\n61,1%\n60,1.5%')).toEqual({ firstAge: 60, rates: [[0.015], [0.01]] });
  expect(await read('age,2026,2025\n60,0.02,-0.01')).toEqual({
    firstAge: 60,
    firstYear: 2025,
    rates: [[-0.01, 0.02]],
  });
});

test.each([
  ['age,improvement\n60,1.5', 'write 1.5% as 0.015'],
  ['age,qx\n60,0.01', 'expected age, and either improvement'],
  ['age,2025,2027\n60,0.01,0.01', 'must follow one another'],
  ['age,2025,2026\n60,0.01,', 'row 2, column 2026: there is no rate'],
])('the scale %j is refused', (text, message) =>
  expect(readImprovement(sourceOf(text))).rejects.toThrow(message),
);

describeWithPublicData('published bases', () => {
  test('scales G2 and MP-2020 are read, and a table of death rates is not taken for one', async () => {
    const g2 = (await readImprovement(published('mortality/t2583.xml'))).content;
    const mp = (await readImprovement(published('mortality/t3610.xml'))).content;
    expect([g2.rates.length, g2.rates[65]]).toEqual([106, [0.015]]);
    expect([mp.rates.flat().length, mp.rates[65 - mp.firstAge][2020 - mp.firstYear]]).toEqual([
      8686, -0.0025,
    ]);
    await expect(readImprovement(published('mortality/t2585.xml'))).rejects.toThrow(
      'not an improvement scale',
    );
  });

  async function rowsOf(name, wanted) {
    const grid = (await openTableFile(published(name))).grids.find(wanted);
    const rows = [];
    for await (const batch of grid.batches())
      rows.push(...batch.map(({ cells }) => Array.from(cells, textOf)));
    return rows;
  }

  /** The twenty dates and values below the header of the values. */
  function vectorAt(rows, header) {
    const top = rows.findIndex((row) => row.includes(header));
    const column = rows[top].indexOf(header);
    const pairs = rows.slice(top).map((row) => [Number(row[column - 1]), Number(row[column])]);
    const first = pairs.findIndex(([date], i) => date === 1 && pairs[i + 1][0] === 2);
    const twenty = pairs.slice(first, first + 20);
    return { dates: twenty.map(([date]) => date), vector: twenty.map(([, value]) => value) };
  }

  test.each([
    [
      'EIOPA_RFR_20221231_Qb_SW.xlsx',
      ({ sheet }) => /no_?VA/i.test(sheet),
      'EUR',
      0.120275,
      'EIOPA_RFR_20221231_Term_Structures.xlsx',
    ],
    ['Param_no_VA.csv', ({ delimiter }) => delimiter === ',', 'Euro_Values', 0.117567, 'Curves_no_VA.csv'],
  ])(
    "the calibration vector in %s rebuilds EIOPA's 150 euro rates",
    async (file, grid, header, alpha, curves) => {
      const smithWilson = { ufr: 0.0345, alpha, ...vectorAt(await rowsOf(`curves/${file}`, grid), header) };
      const { terms, rates } = (await readCurves(published(`curves/${curves}`))).content.curves.find(
        ({ name }) => name === 'Euro',
      );
      const errors = terms.map((term, i) =>
        Math.abs(curveFrom({ smithWilson }).discount(term) ** (-1 / term) - 1 - rates[i]),
      );
      expect(errors).toHaveLength(150);
      expect(Math.max(...errors)).toBeLessThan(1e-5);
    },
  );
});
