import { describe, expect, test } from '@jest/globals';
import { curveFrom, fitCurve } from '#market';

// Annual euro swap rates at 31 December 2025, in per cent, from EIOPA's example of the 2027 extrapolation.
const quoted = {
  1: 2.176, 2: 2.2621, 3: 2.3795, 4: 2.48, 5: 2.569, 6: 2.651, 7: 2.732, 8: 2.8, 9: 2.8631, 10: 2.927,
  11: 2.979, 12: 3.027, 13: 3.0779, 15: 3.143, 20: 3.233, 25: 3.25, 30: 3.2431, 40: 3.206, 50: 3.131,
}; // prettier-ignore
const swaps = {
  type: 'swap',
  terms: Object.keys(quoted).map(Number),
  rates: Object.values(quoted).map((rate) => rate / 100),
  creditRiskAdjustment: 0.001,
};
const spots = (definition, terms) =>
  terms.map((term) => Number((100 * (curveFrom(definition).discount(term) ** (-1 / term) - 1)).toFixed(3)));

describe('Smith-Wilson', () => {
  const method = { method: 'smith-wilson', ufr: 0.033, lastLiquidPoint: 20 };

  test("rebuilds EIOPA's euro curve of 31 December 2025", () => {
    const fitted = fitCurve(swaps, method);
    expect(fitted.smithWilson.alpha).toBe(0.073632);
    [-0.08092805, 8.85499455, -5.38088674].forEach((q, j) =>
      expect(fitted.smithWilson.vector[j]).toBeCloseTo(q, 7),
    );
    expect(spots(fitted, [1, 5, 10, 14, 20, 30, 40, 60, 100, 150])).toEqual([
      2.076, 2.479, 2.863, 3.076, 3.209, 3.285, 3.305, 3.311, 3.308, 3.305,
    ]);
  });

  test.each([-0.006, 0.033, 0.12])(
    'passes through zero rates of %d and is within a basis point of the UFR at 60 years',
    (rate) => {
      const terms = [0.5, 1, 5, 10, 20];
      const curve = curveFrom(
        fitCurve({ type: 'zero', terms, rates: terms.map(() => rate), compounding: 'annual' }, method),
      );
      for (const term of terms) expect(curve.discount(term)).toBeCloseTo((1 + rate) ** -term, 11);
      const forward = (curve.logDiscount(59.999) - curve.logDiscount(60.001)) / 0.002;
      expect(Math.abs(forward - Math.log(1.033))).toBeLessThan(1.00001e-4);
    },
  );

  test('says so when a given alpha takes a discount factor below zero', () => {
    const fitted = fitCurve(
      { type: 'zero', terms: [10, 20], rates: [0.15, 0.15] },
      { ...method, alpha: 0.05 },
    );
    expect(() => curveFrom(fitted).discount(60)).toThrow(/not above zero; raise alpha/);
  });
});

describe('the extrapolation from 2027', () => {
  const weights = { 20: 0.33, 25: 0.12, 30: 0.48, 40: 0.04, 50: 0.03 };
  const method = { method: 'forward-convergence', ufr: 0.033, alpha: 0.11, firstSmoothingPoint: 20, weights };

  test("meets EIOPA's example", () => {
    const fitted = fitCurve(swaps, method);
    expect(fitted.tail.lastLiquidForwardRate).toBeCloseTo(0.0322488712783, 12);
    expect(spots(fitted, [50, 60, 150])).toEqual([3.26, 3.266, 3.287]);
  });

  test.each([
    [{ 20: 0.5 }, /sum to 1, not 0.5/],
    [{ 10: 1 }, /before the first smoothing point/],
    [{ 60: 1 }, /needs rates to 60 years/],
  ])('refuses the weights %j', (weights, message) =>
    expect(() => fitCurve(swaps, { ...method, weights })).toThrow(message),
  );
});

describe('bootstrapping', () => {
  test.each([0.05, -0.004])('a level half-yearly par yield of %d is that zero rate', (rate) => {
    const terms = [0.5, 1, 2, 7, 30];
    const curve = curveFrom(
      fitCurve({ type: 'par', terms, rates: terms.map(() => rate), paymentsPerYear: 2 }),
    );
    for (const term of [0.5, 4, 19.5, 45])
      expect(curve.discount(term)).toBeCloseTo((1 + rate / 2) ** (-2 * term), 13);
  });

  test('a bill earns simple interest, and every swap is repriced', () => {
    const bill = fitCurve({ type: 'par', terms: [0.25], rates: [0.04], paymentsPerYear: 2 });
    expect(curveFrom(bill).discount(0.25)).toBeCloseTo(1 / 1.01, 14);
    const { discount } = curveFrom(fitCurve(swaps));
    swaps.terms.forEach((term, i) => {
      const annuity = Array.from({ length: term }, (_, year) => discount(year + 1)).reduce((a, b) => a + b);
      expect((1 - discount(term)) / annuity).toBeCloseTo(swaps.rates[i] - 0.001, 14);
    });
  });

  test('rates that no curve can fit are refused', () => {
    expect(() => fitCurve({ type: 'swap', terms: [29, 30], rates: [0.01, 0.2] })).toThrow(
      /no discount factor at 30 years/,
    );
  });
});
