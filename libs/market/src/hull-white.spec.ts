import { describe, expect, test } from '@jest/globals';
import {
  flatCurve,
  hullWhiteBondOption,
  hullWhiteEquityPut,
  hullWhiteSwaption,
  riskNeutralLaw,
  simulatedScenarios,
  zeroCurve,
} from '#market';
import { exp } from '#numerics';
import { at, deflated, expectMean, MODELS, putOn, sourceOf } from './testing/fixtures.js';

const curve = zeroCurve({ terms: [1, 5, 20], rates: [-0.005, 0.015, 0.03] });
const indices = [
  { name: 'cash', model: { type: 'cash' } },
  { name: 'equity', model: { type: 'black-scholes', sigma: 0.15 } },
  { name: 'bond', model: { type: 'bond', years: 7 } },
];
const hullWhite = { type: 'hull-white', meanReversion: 0.08, sigma: 0.012, correlation: { equity: 0.6 } };

/** Each scenario's price at a month of 1 paid `years` later. */
function bondPrices(set, month, years) {
  const { shift, loading } = set.rates.bond(month, years);
  const forward = curve.logDiscount(month / 12 + years) - curve.logDiscount(month / 12);
  return at(set, set.rates.state, month).map((x) => exp(forward + shift - loading * x));
}

describe.each([0.08, 0])('with a mean reversion of %d', (meanReversion) => {
  const rates = { ...hullWhite, meanReversion };
  const set = simulatedScenarios({ seed: 1, curve, indices, rates })(0, 6000, 240);

  test('scenarios reprice the curve, and every index is a martingale', () => {
    for (const years of [1, 10, 20]) {
      expectMean(at(set, set.deflators, 12 * years), curve.discount(years));
      const prices = bondPrices(set, 12 * years, 15);
      expectMean(
        deflated(set, 12 * years, (_, s) => prices[s]),
        curve.discount(years + 15),
      );
      for (const i of [1, 2]) expectMean(deflated(set, 12 * years, undefined, i), 1);
      expect(deflated(set, 12 * years)[17]).toBeCloseTo(1, 14);
    }
  });

  test('the equity put has its closed form', () => {
    for (const years of [1, 20]) {
      const exact = hullWhiteEquityPut(curve, rates, {
        spot: 1,
        strike: 1.2,
        years,
        sigma: 0.15,
        correlation: 0.6,
      });
      expectMean(deflated(set, 12 * years, putOn(1.2), 1), exact);
    }
  });

  test.each([0.035, -0.002])('swaptions struck at %d have their closed form', (strike) => {
    const prices = [1, 2, 3, 4, 5].map((years) => bondPrices(set, 120, years));
    const swap = (s) => 1 - prices[4][s] - strike * prices.reduce((sum, each) => sum + each[s], 0);
    for (const [type, sign] of [
      ['payer', 1],
      ['receiver', -1],
    ]) {
      const exact = hullWhiteSwaption(curve, rates, { type, expiry: 10, tenor: 5, strike });
      expectMean(
        deflated(set, 120, (_, s) => Math.max(sign * swap(s), 0)),
        exact,
      );
    }
  });

  test('the bond index buys a bond and sells it a month later', () => {
    const [cost, proceeds] = [bondPrices(set, 30, 7)[0], bondPrices(set, 31, 7 - 1 / 12)[0]];
    expect(set.levels[2][31] / set.levels[2][30]).toBeCloseTo(proceeds / cost, 13);
  });
});

test('a bond option has the textbook variance, and is continuous at no reversion', () => {
  const option = { type: 'call', expiry: 3, maturity: 9, strike: curve.discount(9) / curve.discount(3) };
  const price = (meanReversion) => hullWhiteBondOption(curve, { meanReversion, sigma: 0.01 }, option);
  const deviation = 0.1 * (1 - Math.exp(-0.6)) * Math.sqrt((1 - Math.exp(-0.6)) / 0.2);
  // At the money, Black's formula is erf(deviation/√8).
  const erf = (deviation / Math.sqrt(2 * Math.PI)) * (1 - deviation ** 2 / 24 + deviation ** 4 / 640);
  expect(price(0.1)).toBeCloseTo(curve.discount(9) * erf, 11);
  expect(price(1e-13)).toBeCloseTo(price(0), 12);
});

test('with deterministic rates, cash and bonds earn the curve and have no tangents', () => {
  const set = simulatedScenarios({ seed: 1, curve, indices })(3, 1, 60, { volatilityTangents: true });
  for (const i of [0, 2]) expect(set.levels[i][60]).toBeCloseTo(Math.exp(0.075), 14);
  expect(set.volatilityTangents.map(Boolean)).toEqual([false, true, false]);
  expect(set.rates).toBeUndefined();
});

test("neither the rates nor a derived index's correlations alter a deflated index", () => {
  const correlation = [
    [1, 0.5, 0],
    [0.5, 1, 0.3],
    [0, 0.3, 1],
  ];
  const [plain, full] = [{}, { rates: hullWhite, correlation }].map((changes) =>
    deflated(simulatedScenarios({ seed: 1, curve, indices, ...changes })(0, 1, 24), 24, undefined, 1),
  );
  expect(full[0]).toBeCloseTo(plain[0], 14);
});

test("a regime index's rates drive the deflator, the bonds and the other indices", () => {
  const model = MODELS['regime-switching'];
  const law = riskNeutralLaw(model, { rate: 0 });
  const set = simulatedScenarios({ seed: 1, curve, indices: [...indices, { name: 'regime', model }] })(
    0,
    4000,
    60,
  );
  expectMean(at(set, set.deflators, 60), law.discount(5));
  expect(bondPrices(set, 0, 3)[0]).toBeCloseTo(law.discount(3), 14);
  const prices = bondPrices(set, 60, 3);
  expectMean(
    deflated(set, 60, (_, s) => prices[s]),
    law.discount(8),
  );
  for (const i of [1, 2, 3]) expectMean(deflated(set, 60, undefined, i), 1);
});

const regime = (name) => ({ name, model: MODELS['regime-switching'] });
const twin = { name: 'twin', model: indices[1].model };

test.each([
  [{ indices: [regime('a'), regime('b')] }, 'market.indices.b.model.rate: the index "a" already sets'],
  [{ indices: [indices[1], regime('b')], rates: hullWhite }, 'market.rates already sets'],
  [{ rates: { ...hullWhite, correlation: { equty: 0.1 } } }, 'did you mean "equity"?'],
  [{ rates: { ...hullWhite, correlation: { bond: 0.1 } } }, '"bond" is derived from the rates'],
  [
    { indices: [indices[1], twin], rates: { ...hullWhite, correlation: { equity: 0.9, twin: 0.9 } } },
    'market.rates.correlation: is not positive semi-definite',
  ],
])('refuses rates that cannot hold (%#)', (changes, message) => {
  expect(() => sourceOf(undefined, { curve: flatCurve(0), indices, ...changes })).toThrow(message);
});
