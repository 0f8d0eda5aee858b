import { expect, test } from '@jest/globals';
import { readCurves } from '../index.js';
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
