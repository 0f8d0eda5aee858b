import { expect, test } from '@jest/globals';
import { createMortality } from './mortality.js';
import { shockExpenses, shockLapse } from './shocks.js';

const life = { sex: 'M', ageMonths: 720, durationMonths: 0 };
const table = { name: 'level', firstAge: 0, rates: Array(121).fill(0.02) };
const yearly = (basis, shock, month = 0) =>
  1 - (1 - createMortality(basis, shock).monthlyRates(life, 60)[month]) ** 12;

test('a shock keeps the basis’s own multiplier', () => {
  const basis = { M: table, multiplier: 0.75 };
  expect(createMortality(basis, { factor: 1 }).monthlyRates(life, 60)).toEqual(
    createMortality(basis).monthlyRates(life, 60),
  );
  expect(yearly(basis, { factor: 1.2 })).toBeCloseTo(0.018, 14);
  expect(yearly({ makeham: { a: 0.1, b: 0, c: 1 } }, { factor: 1.2 })).toBeCloseTo(
    1.2 * -Math.expm1(-0.1),
    14,
  );
  expect(yearly(basis, { factor: 0.9, improvement: 0.01 }, 36)).toBeCloseTo(0.0135 * 0.99 ** 3, 14);
});

test('a catastrophe passes', () => {
  expect(yearly({ M: table }, { catastrophe: 0.0015 }, 11)).toBeCloseTo(0.0215, 14);
  expect(yearly({ M: table }, { catastrophe: 0.0015 }, 12)).toBeCloseTo(0.02, 14);
  const pandemic = { months: 3, multiple: 4, slope: 0.2, intercept: 0.000105, least: 0.000125, most: 0.0003 };
  expect([...createMortality('none', { pandemic }).monthlyRates(life, 4)]).toEqual([
    0.0005, 0.0005, 0.0005, 0,
  ]);
});

test('lapses and inflation keep to their bounds', () => {
  expect(shockLapse({ rate: [0.5, 0.75] }, { factor: 1.5 }).rate).toEqual([0.75, 1]);
  expect(shockLapse({ rate: [0.25, 0.75] }, { factor: 0.5, largestFall: 0.25 }).rate).toEqual([0.125, 0.5]);
  const inflation = (rate) =>
    shockExpenses({ perPolicy: 1, inflation: rate }, { inflation: 0.02, inflationShare: 0.2 }).inflation[0];
  expect(inflation(0.05)).toBeCloseTo(0.07, 14);
  expect(inflation(0.15)).toBeCloseTo(0.18, 14);
});
