import { expect, test } from '@jest/globals';
import { sampleReturns } from './returns.js';

/** From Monday 1 January 2024, with moves of up to 1% a day. */
function history(count, { everyDay = false, change = (price) => price } = {}) {
  const days = Array.from({ length: count }, (_, i) => (everyDay ? i : i + 2 * Math.floor(i / 5)));
  return {
    dates: days.map((day) => new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10)),
    prices: days.map((_, i) => change(100 + Math.sin(i * i) / 2, i)),
    rows: days.map((_, i) => i + 2),
  };
}
const daily = (file) => sampleReturns(file, { frequency: 'daily' }, 'p');

test.each([
  ['a spike', (price, i) => (i === 40 ? price / 10 : price), [/^p, row 42: .* 0.099\d* times .* goes back/]],
  ['a change of unit', (price, i) => (i >= 40 ? price * 100 : price), [/^p, row 42: .* change of unit/]],
  ['a slip on the last row', (price, i) => (i === 99 ? price * 2 : price), [/^p, row 101: /]],
  [
    'a stale run',
    (price, i) => (i >= 40 && i < 46 ? 100 : price),
    [/^p, row 42: the price stays at 100 for 6 rows/],
  ],
  ['a week of holidays', (price, i) => (i >= 40 && i < 45 ? 100 : price), []],
  ['a crash of 23%', (price, i) => (i >= 40 ? price * 0.77 : price), []],
  ['a fall of 10% and its recovery', (price, i) => (i === 40 ? price * 0.9 : price), []],
])('%s', (_, change, patterns) => {
  expect(daily(history(100, { change })).warnings).toEqual(
    patterns.map((pattern) => expect.stringMatching(pattern)),
  );
});

test('a spike within a month is named, though monthly returns pass over it', () => {
  const file = history(110, { change: (price, i) => (i === 10 ? price * 100 : price) });
  expect(sampleReturns(file, { frequency: 'monthly' }, 'p').warnings).toContainEqual(
    expect.stringContaining('row 12'),
  );
});

test('a market that trades every day has 365 returns a year', () => {
  const { sample, warnings } = daily(history(100, { everyDay: true }));
  expect([sample.step, sample.returns.length, warnings]).toEqual([
    1 / 365,
    99,
    [expect.stringContaining('7 days a week')],
  ]);
});
