// The studies on fewer paths, and so within a wider sampling error.
import { expect, test } from '@jest/globals';
import { describeWithPublicData } from '../test/support/public-data.js';
import { levyTables, volatilityTable } from './coleman-hedging.study.js';
import { gbmTable, underGbm } from './gmab-hedging.study.js';
import { nteukamSurveys } from './nteukam.study.js';
import { rebalancingSurvey } from './rebalancing.study.js';
import { faultsOf, surveyFaults } from './study.js';

/** A small sample need not show a parting from the print that a large one does. */
const misses = (table) => faultsOf(table).filter((fault) => !fault.includes('agrees with the print'));

test("Coleman's Tables 1 to 4 meet their recomputation", async () => {
  const tables = await levyTables(2000);
  expect(tables.flatMap(({ rows }) => rows).filter(({ reference }) => reference).length).toBeGreaterThan(40);
  expect(tables.flatMap(misses)).toEqual([]);
});

test("Coleman's Table 8 has the printed costs and no more risk", async () => {
  expect(misses({ ...(await volatilityTable(3, 5000)), reason: 'Less risk.' })).toEqual([]);
});

test("the GMAB's loss meets its recomputation", async () => {
  expect(misses(gbmTable(await underGbm(5000), 5000))).toEqual([]);
});

test('the error of a delta hedge falls as the root of the interval, and the optimal ratio is delta', async () => {
  expect((await rebalancingSurvey(4000)).findings.map(({ holds }) => holds)).toEqual([true, true]);
});

describeWithPublicData('on the French table', () => {
  test("Nteukam's findings come out as the page says", async () => {
    expect((await nteukamSurveys(1000)).flatMap(surveyFaults)).toEqual([]);
  });
});
