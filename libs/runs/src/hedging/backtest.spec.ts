import { expect, test } from '@jest/globals';
import { blackScholes } from '#pricing';
import { hedge, put } from '../testing/hedging.js';

const historyOf = (dates, prices) => ({ 'index.csv': { dates, prices, rows: dates.map((_, i) => i + 2) } });
const iso = (...parts) => new Date(Date.UTC(...parts)).toISOString().slice(0, 10);
const MONTH_ENDS = Array.from({ length: 25 }, (_, i) => iso(2000, i + 1, 0));
const PRICES = MONTH_ENDS.map((_, i) => 50 * Math.exp(0.15 * Math.sin(i) - 0.01 * i));
const backtest = (strategies, settings, files = historyOf(MONTH_ENDS, PRICES), changes = {}) =>
  hedge(
    [put()],
    strategies,
    { hedging: { loss: 'at-maturity', backtest: { file: 'index.csv', ...settings } }, ...changes },
    files,
  );

test('each start gives the error of a delta hedge that is worked out by formula', async () => {
  const { figures, delta, shards } = await backtest(
    { delta: { type: 'delta' } },
    { everyMonths: 6, dividendYield: 0.02, ledger: true },
    undefined,
    { shards: { scenarios: 2 } },
  );
  const errors = [0, 6, 12].map((start) => {
    const spot = (month) => (100 * PRICES[start + month] * Math.exp((0.02 * month) / 12)) / PRICES[start];
    const greeks = (month) =>
      blackScholes(
        0.2,
        { rate: 0.03 },
        { type: 'put', spot: spot(month), strike: 100, years: 1 - month / 12 },
      );
    let value = greeks(0).price;
    for (let month = 0; month < 12; month++) {
      const units = greeks(month).delta;
      value = units * spot(month + 1) + (value - units * spot(month)) * Math.exp(0.03 / 12);
    }
    return Math.max(100 - spot(12), 0) - value;
  });
  expect(shards).toHaveLength(3);
  expect(figures.backtestStarts).toEqual(['2000-01-31', '2000-07-31', '2001-01-31']);
  expect(delta.backtest.losses).toEqual(errors.map((error) => expect.closeTo(error, 2)));
  expect(delta.backtest.ledger.at(-1).cash).toBeCloseTo(-errors[0], 2);
});

test('daily rebalancing sees no price before its day', async () => {
  const dates = Array.from({ length: 400 }, (_, i) => iso(2001, 0, 31 + i));
  const prices = dates.map((date) => (date < '2001-08-01' ? 100 : 80));
  const { ours } = await backtest(
    { ours: { type: 'delta', rebalancesPerYear: 240 } },
    { ledger: true },
    historyOf(dates, prices),
  );
  expect(ours.backtest.ledger.find(({ index }) => index < 90).years).toBe(121 / 240);
});

test.each([
  [
    12,
    { from: '2001-03-01' },
    'index.csv: the prices from 2001-03-31 to 2002-01-31 cover 10 months, but the book runs for 12',
  ],
  [52, {}, 'too far for weekly returns'],
])(
  'a history that is too short or too sparse is refused (%#)',
  async (rebalancesPerYear, settings, message) => {
    await expect(backtest({ ours: { type: 'delta', rebalancesPerYear } }, settings)).rejects.toThrow(message);
  },
);
