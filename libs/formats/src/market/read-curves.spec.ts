import { expect, test } from '@jest/globals';
import { describeWithPublicData, publicFile } from '../../../../test/support/public-data.js';
import { fileSource, readCurves } from '../index.js';
import { sourceOf } from '../testing/read.js';

const read = async (content) => (await readCurves(sourceOf(content))).content;

test.each([
  'term,rate\n0,0\n0.5,-0.002\n10,0.0315',
  'Rate;Tenor\n3,15%;10Y\n-0,2%;6M',
  'months,rate (%)\n6,-0.2\n120,3.15',
  'Term (months),rate,forward,Remarks\n6,-0.002,0.01,checked\n60,,0.01,\n120,0.0315,0.01,',
])('%j', async (text) => {
  expect(await read(text)).toEqual({
    curves: [{ name: expect.stringMatching(/^rate$/i), terms: [0.5, 10], rates: [-0.002, 0.0315] }],
  });
});

test('discount factors become continuous rates', async () => {
  const [curve] = (await read(`term,Discount factor\n0,1\n2,${Math.exp(-0.06)}`)).curves;
  expect(curve).toMatchObject({ terms: [2], rates: [expect.closeTo(0.03, 14)], compounding: 'continuous' });
});

test('compounding is set only where the header states it', async () => {
  const { curves } = await read('term,annual rate,a (annually compounded),b_continuous\n1,0.01,0.01,0.01');
  expect(curves.map(({ compounding }) => compounding)).toEqual([undefined, 'annual', 'continuous']);
});

test('one country with very high rates is a warning', async () => {
  const { content, warnings } = await readCurves(sourceOf('term,a,b,c\n1,0.03,0.04,0.42'));
  expect(content.curves[2].rates).toEqual([0.42]);
  expect(warnings).toEqual([expect.stringContaining('column c')]);
});

test('terms that look like months are flagged', async () => {
  expect((await readCurves(sourceOf('term,a\n6,0.01\n12,0.01\n24,0.01'))).warnings[0]).toContain(
    'read as years',
  );
});

test.each([
  ['term,rate\n1,3.1', 'row 2, column rate: 3.1 would be 310% a year'],
  ['term,rate\n1,0.3\n2,0.45', 'would be 30% a year'],
  ['term,rate\n1,-0.302\n10,0.196', 'would be -30.2% a year'],
  ['term,rate\n12M,0.01\n1Y,0.01', 'repeated from row 2'],
  ['term,rate\n360,0.01', 'head the column "months"'],
  ['term,df\n1,97', 'not a possible discount factor'],
  ['term,df\n1,0', 'not a possible discount factor'],
  ['term,forward\n1,0.01', 'forward rates are not read'],
  ['term,rate (semi-annual)\n1,0.01', 'only annually and continuously'],
])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

test('a header says whether rates are par or swap rates', async () => {
  const { curves } = await read('term,Par yield (semi-annual),swap,zero swap curve\n1,0.01,0.02,0.03');
  expect(curves.map(({ type }) => type)).toEqual(['par', 'swap', undefined]);
});

describeWithPublicData('published curves', () => {
  const published = (name) => read(fileSource(publicFile(name)));
  const rate = ({ curves }, name, years) => {
    const curve = curves.find((candidate) => candidate.name === name);
    expect([curve.compounding, curve.terms.length]).toEqual(['annual', 150]);
    return curve.rates[curve.terms.indexOf(years)];
  };

  test("EIOPA's workbooks", async () => {
    const recent = await published('curves/EIOPA_RFR_20221231_Term_Structures.xlsx');
    expect([recent.date, recent.curves.length]).toEqual(['2022-12-31', 106]);
    expect([rate(recent, 'Euro', 10), rate(recent, 'South Africa', 10)]).toEqual([0.03092, 0.09639]);
    const old = await published('curves/EIOPA_RFR_20160831_Term_Structures.xlsx');
    expect([old.date, rate(old, 'Euro', 1), rate(old, 'Euro', 10)]).toEqual([
      '2016-08-31',
      -0.00302,
      0.00196,
    ]);
    // The workbook gives that month's euro volatility adjustment as 11 basis points.
    expect(rate(old, 'Euro with VA', 1)).toBeCloseTo(-0.00302 + 0.0011, 12);
  });

  test('an extract of EIOPA', async () => {
    const file = await published('curves/Curves_no_VA.csv');
    expect([file.date, rate(file, 'Euro', 10)]).toEqual([undefined, 0.0285]);
  });
});
