import { expect, test } from '@jest/globals';
import { dateReadings, isoDate, wholeMonths } from './dates.js';

const date = (text) => dateReadings(text)['day-first'];

test.each([
  '2014-06-01',
  '2014/6/1',
  '20140601',
  '2014-06-01T00:00:00Z',
  '2014-06-01 13:30',
  '41791',
  '41791,5',
  '1 Jun 2014',
  '01-JUN-2014',
  '01JUN2014',
  'June 1st, 2014',
  'Sun Jun 01 2014',
  '1er juin 2014',
  '1. Juni 2014',
])('%s is 1 June 2014 in either order', (text) => {
  expect(Object.values(dateReadings(text)).map(isoDate)).toEqual(['2014-06-01', '2014-06-01']);
});

test.each([
  '2014',
  '201406',
  '2014.06',
  '65',
  '2023-02-29',
  '1900-02-29',
  '31/04/2020',
  '1/6/14',
  '1 jui 2014',
  'soon',
])('%s is no date', (text) => expect(Object.values(dateReadings(text))).toEqual([undefined, undefined]));

test.each([
  ['2026-09-30', '2027-03-31', 6],
  ['2026-01-31', '2026-02-28', 1],
  ['2024-01-31', '2024-02-28', 0],
  ['2025-12-31', '2026-06-30', 6],
  ['2025-12-31', '2026-06-29', 5],
  ['1960-02-29', '2025-02-28', 780],
  ['2026-03-15', '2026-04-14', 0],
  ['2026-03-15', '2026-04-15', 1],
])('from %s to %s is %i whole months', (from, to, months) => {
  expect(wholeMonths(date(from), date(to))).toBe(months);
});
