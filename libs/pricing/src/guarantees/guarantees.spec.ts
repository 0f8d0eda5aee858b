import { describe, expect, test } from '@jest/globals';
import { NumericalError } from '#errors';
import { createAssumptions, POLICY_DEFAULTS } from '#policy';
import {
  accumulationValue,
  blackScholes,
  fairFee,
  lookbackPeriods,
  PolicyFormula,
  Pricer,
  ratchetValue,
} from '../index.js';

const MARKET = { rate: 0.05, dividendYield: 0.01 };
const LOGNORMAL = { type: 'black-scholes', sigma: 0.2 };
const MERTON = { type: 'merton', sigma: 0.15, lambda: 0.2, jumpMean: -0.3, jumpSd: 0.15 };
const VG = { type: 'variance-gamma', sigma: 0.15, nu: 0.2, theta: -0.14 };

/** Spitzer's identity gives m(n) = E[max(S_0 … S_n)] from calls alone: n·m(n) = Σ E[max(S_0, S_k)]·m(n − k). */
function lookbackBySpitzer(pricer, years) {
  const m = [1];
  const floored = (k) =>
    1 + pricer.prices({ type: 'call', spot: 1, strikes: [1], years: k })[0] / pricer.discount(k);
  for (let n = 1; n <= years; n++)
    m[n] = m.reduce((sum, earlier, j) => sum + earlier * floored(n - j), 0) / n;
  return pricer.discount(years) * m[years] - Math.exp(-MARKET.dividendYield * years);
}

describe('the ratchet', () => {
  test.each([LOGNORMAL, MERTON, VG])("matches Spitzer's identity under $type", (model) => {
    const pricer = new Pricer(model, MARKET);
    for (const years of [2, 10, 30]) {
      const value = ratchetValue(pricer, lookbackPeriods(years)).value({ account: 1 });
      expect(Math.abs(value - lookbackBySpitzer(pricer, years))).toBeLessThan(1e-7);
    }
  });

  test('is refused where returns depend on the past', () => {
    const pricer = new Pricer({ type: 'heston', v0: 0.04, kappa: 1, theta: 0.04, xi: 0.3, rho: 0 }, MARKET);
    expect(() => ratchetValue(pricer, lookbackPeriods(3))).toThrow(/independent, identical returns/);
  });
});

describe.each([
  ['ratchet', ratchetValue, (account, base) => ({ account, base: Math.max(account, base) })],
  [
    'GMAB',
    accumulationValue,
    (account, base) => ({ account: Math.max(account, base), base: Math.max(account, base) }),
  ],
])("the %s's value function", (_name, recursion, step) => {
  const guarantee = recursion(new Pricer(MERTON, MARKET), lookbackPeriods(5), 0.02);

  test('is continuous across a step, and nothing after maturity', () => {
    for (const account of [70, 130]) {
      const before = guarantee.value({ account, base: 100, years: 2 - 1e-6 });
      expect(guarantee.value({ ...step(account, 100), years: 2 })).toBeCloseTo(before, 2);
    }
    expect(guarantee.value({ account: 1, base: 100, years: 5 })).toBe(0);
  });

  test("has the Greeks of finite differences, and the ratio of a regression on Merton's jumps", () => {
    const value = (account) => guarantee.value({ account, base: 100, years: 1.5 });
    const { price, delta, gamma, hedgeRatio } = guarantee.greeks({ account: 90, base: 100, years: 1.5 });
    expect(price).toBeCloseTo(value(90), 8);
    expect(delta).toBeCloseTo((value(90.02) - value(89.98)) / 0.04, 6);
    expect(gamma).toBeCloseTo((value(90.05) - 2 * value(90) + value(89.95)) / 0.0025, 5);
    let [covariance, variance] = [0.15 ** 2 * delta, 0.15 ** 2];
    for (let z = -6; z <= 6; z += 0.5) {
      const [jump, intensity] = [
        Math.expm1(-0.3 + 0.15 * z),
        (0.2 * 0.5 * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI),
      ];
      covariance += (intensity * jump * (value(90 * (1 + jump)) - price)) / 90;
      variance += intensity * jump * jump;
    }
    expect(hedgeRatio).toBeCloseTo(covariance / variance, 6);
  });
});

describe('a death benefit under a constant force', () => {
  const [force, fee] = [0.03, 0.01];
  const terms = {
    sex: 'M',
    ageMonths: 600,
    termMonths: 120,
    holdings: [{ fund: null, value: 100 }],
    deathBase: 100,
    riderFee: fee,
  };
  const assumptions = createAssumptions({ mortality: { makeham: { a: force, b: 0, c: 1 } } });
  const valued = (deathBenefit, more = {}) =>
    new PolicyFormula(
      new Pricer(LOGNORMAL, { rate: 0.05 }),
      { ...POLICY_DEFAULTS, ...terms, ...more },
      assumptions,
      { deathBenefit },
    ).presentValues();
  const put = (years, strike = 100) =>
    blackScholes(0.2, { rate: 0.05, dividendYield: fee }, { type: 'put', spot: 100, strike, years }).price;

  test('paid at the moment of death is the integral of puts over the time of death', () => {
    let integral = 0;
    for (let x = 0.00025; x < 1; x += 0.0005)
      integral += force * Math.exp(-force * 10 * x * x) * put(10 * x * x) * 20 * x * 0.0005;
    const { claims, riderFees } = valued('moment-of-death');
    expect(claims).toBeCloseTo(integral, 6);
    expect(riderFees).toBeCloseTo((-100 * fee * Math.expm1(-10 * (force + fee))) / (force + fee), 9);
  });

  test("paid at the year's end is a sum of puts on the rolled-up base", () => {
    let sum = 0;
    for (let year = 1; year <= 10; year++)
      sum += Math.exp(-force * year) * Math.expm1(force) * put(year, 100 * 1.04 ** year);
    expect(valued('year-end', { deathRule: 'rollup', deathRollup: 0.04 }).claims).toBeCloseTo(sum, 10);
  });
});

test('a fair fee is the root, zero for a worthless guarantee, and an error where fees never catch up', () => {
  expect(fairFee((fee) => 3 - 100 * fee)).toBeCloseTo(0.03, 12);
  expect(fairFee((fee) => -fee)).toBe(0);
  expect(() => fairFee((fee) => 2 - fee)).toThrow(NumericalError);
});
