import { expect, test } from '@jest/globals';
import argesanu from './argesanu.study.js';
import coleman from './coleman.study.js';
import gmab from './gmab.study.js';
import ngugi from './ngugi.study.js';
import { reportOf } from './report.js';
import { faultsOf, surveyFaults } from './study.js';

test.each([argesanu, coleman, gmab, ngugi])('every figure of $title is accounted for', async (study) => {
  const tables = await study.tables();
  expect(tables.flatMap(({ rows }) => rows).length).toBeGreaterThan(0);
  expect(tables.flatMap(faultsOf)).toEqual([]);
});

const table = (row, more = {}) => ({
  title: 'T',
  basis: '',
  decimals: 2,
  agreesWithin: 0.1,
  rows: [{ label: 'a', ...row }],
  ...more,
});

test.each([
  [table({ printed: 1, ours: 1.2 }), /no stated reason/],
  [table({ printed: 1, ours: 1.2 }, { reason: 'noise', reasonCovers: 0.15 }), /no stated reason/],
  [table({ printed: 1, ours: 1, reference: 1.006 }), /not the reference/],
  [table({ ours: 1, reference: 1.2, referenceWithin: 0.1 }, { referenceWithin: 1 }), /not the reference/],
  [table({ ours: 1.2, atMost: 1.1 }), /above the aim/],
  [table({ printed: 1, ours: 1.2, unexcused: true }, { reason: 'Another row.' }), /no stated reason/],
  [table({ ours: NaN }), /not the reference/],
  [table({ printed: 1, ours: 1 }, { reason: 'stale' }), /agrees with the print/],
])('a figure that is not accounted for is a fault (%#)', (faulty, fault) => {
  expect(faultsOf(faulty)).toEqual([expect.stringMatching(fault)]);
});

test('the page marks a row that parts, and gives the reason', () => {
  const page = reportOf([
    { study: { title: 'S' }, tables: [table({ printed: 1, ours: 1.2 }, { reason: 'A misprint.' })] },
  ]);
  expect(page).toContain('| a | 1 | 1.20 | 0.20 † |\n\n† A misprint.');
});

test('a finding is a fault unless the page says how it came out', () => {
  const findings = [true, false].flatMap((holds) =>
    [undefined, 'Not so.'].map((instead) => ({ claim: 'C.', holds, instead })),
  );
  const survey = { title: 'T', basis: 'B', rows: [], findings };
  expect(surveyFaults(survey)).toEqual(['T: "C." holds, but is said not to', 'T: "C." does not hold']);
  expect(reportOf([{ study: { title: 'S' }, tables: [], surveys: [survey] }])).toContain(
    '- **Does not hold**: C. Not so.',
  );
});
