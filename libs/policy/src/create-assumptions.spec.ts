import { expect, test } from '@jest/globals';
import { createAssumptions } from '#policy';

const life = { sex: 'M', ageMonths: 600, durationMonths: 0 };

test.each([0, 0.05, 1])('twelve monthly lapse rates compound to the yearly %p', (rate) => {
  const rates = createAssumptions({ mortality: 'none', lapse: { rate } }).lapse.monthlyRates(life, 12);
  expect(rates.reduce((staying, l) => staying * (1 - l), 1)).toBeCloseTo(1 - rate, 14);
});

test('expenses inflate from the second month, however many were asked for before', () => {
  const { expenses } = createAssumptions({ mortality: 'none', expenses: { perPolicy: 60, inflation: 0.03 } });
  expect([...expenses.monthlyAmounts(1)]).toEqual([5]);
  expect(expenses.monthlyAmounts(25)[24]).toBeCloseTo(5 * 1.03 ** 2, 14);
  expect(expenses.monthlyAmounts(3)).toHaveLength(3);
});

test('lapses and expenses are zero unless given', () => {
  const { lapse, expenses } = createAssumptions({ mortality: 'none' });
  expect([...lapse.monthlyRates(life, 2), ...expenses.monthlyAmounts(2)]).toEqual([0, 0, 0, 0]);
});
