import { expect, test } from '@jest/globals';
import { closeTable, createLapse, createMortality, firstCalendarMonth } from '#policy';

const yearly = (monthly) => 1 - (1 - monthly) ** 12;
const table = { name: 'short', firstAge: 60, rates: [0.1, 0.2, 0.4] };
const life = { sex: 'M', ageMonths: 720, durationMonths: 0 };

test('lapse rates follow the policy year, from the duration reached', () => {
  const rates = createLapse({ rate: [0.1, 0.05, 0.2] }).monthlyRates({ ...life, durationMonths: 22 }, 40);
  [
    [1, 0.05],
    [2, 0.2],
    [39, 0.2],
  ].forEach(([month, rate]) => expect(yearly(rates[month])).toBeCloseTo(rate, 14));
});

test('improvement compounds from the base year, and changes on birthdays and at new year', () => {
  const scale = {
    firstAge: 60,
    firstYear: 2025,
    rates: [
      [0.01, 0.02, 0.03],
      [0.04, -0.05, 0.06],
    ],
  };
  const improvement = { baseYear: 2024, firstMonth: firstCalendarMonth('2026-09-30'), M: scale, F: scale };
  const rates = createMortality({ M: table, multiplier: 0.5, improvement }).monthlyRates(life, 37);
  expect(yearly(rates[2])).toBeCloseTo(0.05 * 0.99 * 0.98, 14);
  expect(yearly(rates[3])).toBeCloseTo(0.05 * 0.99 * 0.98 * 0.97, 14);
  expect(yearly(rates[12])).toBeCloseTo(0.1 * 0.96 * 1.05 * 0.94, 14);
  expect(yearly(rates[27])).toBeCloseTo(0.2 * 0.96 * 1.05 * 0.94 ** 3, 14);
  expect(rates[36]).toBe(1);
});

test('a valuation at a month end starts in the next month', () => {
  expect(['2026-12-31', '2027-01-01'].map(firstCalendarMonth)).toEqual([12 * 2027, 12 * 2027]);
});

test('a closing rule carries a table on to certain death', () => {
  expect(closeTable(table, { rule: 'last-rate', age: 65 }).rates).toEqual([0.1, 0.2, 0.4, 0.4, 0.4, 1]);
  const closed = closeTable(table, { rule: 'linear', age: 64 });
  expect(closed.rates).toEqual([0.1, 0.2, 0.4, 0.7, 1]);
  const survival = createMortality({ M: closed }).yearlySurvival(life, 0);
  expect([survival.length, survival[4]]).toEqual([5, expect.closeTo(0.9 * 0.8 * 0.6 * 0.3, 14)]);
});
