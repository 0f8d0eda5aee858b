import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { modelVolatility, realWorldLaw, riskNeutralLaw, scaleVolatility } from '#market';
import { exp, log, mean, randomStream } from '#numerics';
import { at, deflated, expectMean, fourierPut, MODELS, putOn, sourceOf } from '../testing/fixtures.js';
import { modelOf } from './registry.js';

const rate = 0.03;

describe.each(Object.entries(MODELS))('%s', (type, model) => {
  test('is a martingale and prices puts at 1, 10 and 30 years', () => {
    const law = riskNeutralLaw(model, { rate });
    const set = sourceOf(model)(0, 3000, 360);
    for (const years of [1, 10, 30]) {
      const strike = exp(rate * years);
      expectMean(deflated(set, 12 * years), 1);
      expectMean(deflated(set, 12 * years, putOn(strike)), fourierPut(law, strike, years));
    }
  });

  test('has its real-world moments at another step', () => {
    const law = realWorldLaw(model, { rate, expectedReturn: 0.08 });
    const [simulate, stream, returns] = [law.simulator(0.25), randomStream(1, type, 0), new Float64Array(3)];
    const [k1, k2, k3, k4] = law.cumulants(0.75);
    const draws = Array.from({ length: 30_000 }, () => {
      simulate(stream, returns);
      return returns[0] + returns[1] + returns[2] - k1;
    });
    [0, k2, k3, k4 + 3 * k2 * k2].forEach((moment, n) =>
      expectMean(
        draws.map((x) => x ** (n + 1)),
        moment,
      ),
    );
  });

  test.each(['independent', 'antithetic', 'sobol'])(
    '%s paths depend on neither the range nor the horizon',
    (sampling) => {
      const source = () => sourceOf(model, { sampling, replicateSize: 4, bridgeMonths: 18 });
      const [whole, part] = [source()(0, 10, 48, { volatilityTangents: true }), source()(7, 1, 12)];
      expect(part.levels[0]).toEqual(whole.levels[0].slice(7 * 49, 7 * 49 + 13));
      expect(part.deflators).toEqual(whole.deflators.slice(7 * 49, 7 * 49 + 13));
    },
  );

  if (type !== 'black-scholes')
    test('tangents are the differences of scaled paths', () => expectTangents(model));
});

function expectTangents(model) {
  const h = 1e-4;
  const [up, down] = [1 + h, 1 - h].map(
    (factor) => sourceOf(scaleVolatility(model, factor))(0, 5, 300).levels[0],
  );
  const [tangents] = sourceOf(model)(0, 5, 300, { volatilityTangents: true }).volatilityTangents;
  const bump = 2 * h * modelVolatility(model);
  const errors = tangents.map((tangent, k) => Math.abs(tangent - log(up[k] / down[k]) / bump));
  expect(Math.max(...errors)).toBeLessThan(model.type === 'cgmy' ? 1e-3 : 1e-6);
}

test('the tangent of a term structure is a parallel move of it', () => {
  const { sigma } = MODELS['black-scholes'];
  const moved = (shift) =>
    sourceOf({
      type: 'black-scholes',
      sigma: { ...sigma, volatilities: sigma.volatilities.map((each) => each + shift) },
    });
  const [up, down] = [1e-6, -1e-6].map((shift) => moved(shift)(0, 2, 180).levels[0]);
  const [tangents] = moved(0)(0, 2, 180, { volatilityTangents: true }).volatilityTangents;
  tangents.forEach((tangent, k) => expect(tangent).toBeCloseTo(log(up[k] / down[k]) / 2e-6, 7));
});

test("Merton's compensator is exact with large jumps over 30 years", () => {
  const model = { type: 'merton', sigma: 0.05, lambda: 1, jumpMean: -0.2, jumpSd: 0.2 };
  expectMean(deflated(sourceOf(model)(0, 6000, 360), 360), 1);
  // With no diffusion, a month without a jump earns the compensator alone.
  const { levels, deflators } = sourceOf({ ...model, sigma: 0 })(0, 99, 1);
  const growth = Array.from({ length: 99 }, (_, s) => levels[0][2 * s + 1] * deflators[1]).sort();
  expect(12 * log(growth[49])).toBeCloseTo(1 - Math.exp(-0.18), 12);
});

test('Heston holds where the variance is often 0', () => {
  // Case I of Andersen (2008), whose ten-year option at the money is worth 13.0847.
  const model = { type: 'heston', v0: 0.04, kappa: 0.5, theta: 0.04, xi: 1, rho: -0.9 };
  expect(100 * fourierPut(riskNeutralLaw(model, { rate: 0 }), 1, 10)).toBeCloseTo(13.0847, 4);
  const set = sourceOf(model)(0, 4000, 120);
  expectMean(deflated(set, 120), 1);
  expectMean(deflated(set, 120, putOn(exp(0.3))), 0.130847);
  expectTangents(model);
});

test.each([
  [{ C: 0.5, G: 5, M: 10, Y: 0 }],
  [{ C: 20, G: 8, M: 12, Y: -0.7 }],
  [{ C: 0.016, G: 2.3, M: 2.1, Y: -2.3 }],
  [{ C: 0.6235, G: 21.0775, M: 39.5137, Y: 0.8 }],
  [{ C: 0.05, G: 0.5, M: 3, Y: 1 }],
  [{ C: 0.005, G: 2, M: 1.2, Y: 1.9 }],
  [{ C: 5000, G: 300, M: 400, Y: 0.1 }],
])('the table for CGMY %j has the cumulants of the model', (parameters) => {
  const model = { type: 'cgmy', ...parameters };
  for (const step of [1 / 252, 1 / 12]) {
    const path = Float64Array.from({ length: 17_000 }, (_, i) => (i + 0.5) / 1000 - 8.5);
    const weights = path.map((z) => (17 * exp((-z * z) / 2)) / 2.5066282746310002);
    modelOf(model).simulator(model, step)(path, undefined, {});
    const expectation = (f) => mean(path.map((x, i) => f(x) * weights[i]));
    const [k1, k2, k3] = riskNeutralLaw(model, { rate: 0 }).cumulants(step);
    expect(expectation(exp)).toBeCloseTo(1, 7);
    expect(expectation((x) => x) / k1).toBeCloseTo(1, 3);
    expect(expectation((x) => (x - k1) ** 2) / k2).toBeCloseTo(1, 3);
    expect(expectation((x) => (x - k1) ** 3) / k3).toBeCloseTo(1, 2);
  }
});

test.each([
  [{ ...MODELS['variance-gamma'], nu: 0 }],
  [{ ...MODELS.vgssd, nu: 0 }],
  [{ ...MODELS['vg-cir'], nu: 0, lambda: 0, y0: 1 }],
  [{ ...MODELS.merton, sigma: 0.2, lambda: 0 }],
  [{ ...MODELS.heston, v0: 0.04, xi: 0, kappa: 0 }],
])('%j has the paths of Black-Scholes', (model) => {
  const [limit, lognormal] = [model, { type: 'black-scholes', sigma: 0.2 }].map((each) =>
    sourceOf(each)(0, 1, 120),
  );
  expect(limit.levels[0][120]).toBeCloseTo(lognormal.levels[0][120], 11);
});

test.each([
  ['merton', { lambda: 0.505 }],
  ['variance-gamma', { nu: 0.202 }],
  ['heston', { kappa: 1.515 }],
  ['regime-switching', { leaveRate: [0.86, 1.2] }],
])('a small shock to %s keeps its random numbers', (type, changes) => {
  const [base, shocked] = [{}, changes].map((each) => {
    const set = sourceOf({ ...MODELS[type], ...each })(0, 200, 120);
    return at(set, set.levels[0], 120).map((level) => log(level));
  });
  // Independent paths would differ by about 0.7.
  expect(mean(base.map((x, s) => Math.abs(x - shocked[s])))).toBeLessThan(0.05);
});

test('VG-CIR with mean compensation is not simulated', () => {
  expect(() => sourceOf({ ...MODELS['vg-cir'], compensation: 'mean' })).toThrow(
    /market.indices.a.model.compensation: .* not a martingale/,
  );
});

test.each([
  [0.2, 'year', 1 / 12],
  [0.0371, 'month', 1],
])('Black-Scholes at %d a %s is its formula to the last bit', (sigma, per, length) => {
  const [stream, deviation] = [randomStream(1, 'index:a', 3), sigma * Math.sqrt(length)];
  const levels = sourceOf({ type: 'black-scholes', sigma, per })(3, 1, 120).levels[0];
  for (let month = 1, x = 0; month <= 120; month++) {
    x += (-deviation * deviation) / 2 + deviation * stream.normal();
    expect(levels[month]).toBe(exp(x + rate * (month / 12)));
  }
});

test('tangents are per unit of yearly volatility, whatever the unit of the parameters', () => {
  const [yearly, monthly] = [{ sigma: 0.2 }, { sigma: 0.2 / Math.sqrt(12), per: 'month' }].map(
    (each) =>
      sourceOf({ type: 'black-scholes', ...each })(0, 1, 24, { volatilityTangents: true })
        .volatilityTangents[0][24],
  );
  expect(monthly).toBeCloseTo(yearly, 13);
});

test('every CGMY table can be built, across the domain', () => {
  const between = (low, high) => fc.integer({ min: 0, max: 100 }).map((k) => low * (high / low) ** (k / 100));
  const domain = fc.record({
    G: between(0.1, 300),
    M: between(1.05, 300),
    Y: fc.integer({ min: -50, max: 19 }).map((k) => k / 10),
  });
  const property = fc.property(domain, (parameters) => {
    const unit = { type: 'cgmy', C: 1, ...parameters };
    const { levels } = sourceOf({ ...unit, C: (0.2 / modelVolatility(unit)) ** 2 })(0, 1, 12);
    expect(levels[0][12]).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});
