import { expect, test } from '@jest/globals';
import { accountValue, GAN_VALDEZ_PRODUCTS, SYNTHETIC_MARKET, syntheticBook } from '#policy';

const bookOf = (count, seed = 1) => [...syntheticBook({ count, seed, valuationDate: '2026-09-30' })];
const book = bookOf(1900);
const of = (product) => book.filter(({ labels }) => labels.product === product);
const range = (values) => [Math.min(...values), Math.max(...values)];

test('a seed fixes the book, and a longer book starts with the shorter', () => {
  expect(bookOf(5)).toEqual(book.slice(0, 5));
  expect(bookOf(5, 2)).not.toEqual(book.slice(0, 5));
});

test('follows the recipe', () => {
  expect(Object.keys(GAN_VALDEZ_PRODUCTS).map((code) => of(code).length)).toEqual(Array(19).fill(100));
  expect(new Set(book.map(({ id }) => id)).size).toBe(1900);
  const women = book.filter(({ sex }) => sex === 'F').length;
  expect(Math.abs(women - 760)).toBeLessThan(4 * Math.sqrt(1900 * 0.4 * 0.6));
  expect(range(book.map((p) => Math.floor(p.ageMonths / 12)))).toEqual([34, 64]);
  expect(range(book.map((p) => (p.termMonths + p.durationMonths) / 12))).toEqual([15, 30]);
  expect(range(book.map((p) => p.holdings.length))).toEqual([1, 10]);
  expect(range(book.map((p) => p.riderFee))).toEqual([0.0025, 0.009]);
  expect(book.filter((p) => p.termMonths < 1)).toEqual([]);
});

test('money is in whole cents, in the funds of the synthetic market', () => {
  const holdings = book.flatMap((policy) => policy.holdings);
  expect(new Set(holdings.map(({ fund }) => fund))).toEqual(new Set(Object.keys(SYNTHETIC_MARKET.funds)));
  expect(holdings.filter(({ value }) => value !== Number(value.toFixed(2)))).toEqual([]);
});

test('each product has its own bases, aged from the premium', () => {
  for (const policy of of('DBRU')) {
    const premium = policy.deathBase / 1.05 ** Math.floor(policy.durationMonths / 12);
    expect([premium >= 50_000, premium <= 500_000, policy.livingBase]).toEqual([true, true, 0]);
  }
  for (const policy of of('WBRP')) {
    const paid = 0.05 * Math.floor(policy.durationMonths / 12);
    expect(policy.withdrawalBalance / policy.livingBase).toBeCloseTo(1 - paid, 6);
    expect(policy.deathBase).toBe(0);
  }
  const inTheMoney = of('MBRP').map((policy) => policy.livingBase > accountValue(policy));
  expect(new Set(inTheMoney).size).toBe(2);
});
