import { expect, test } from '@jest/globals';
import { flatCurve, hullWhiteEquityPut, independentGroupSize, realWorldLaw, riskNeutralLaw } from '#market';
import { exp, log, mean, standardError } from '#numerics';
import { at, deflated, expectMean, fourierPut, MODELS, putOn, sourceOf } from '../testing/fixtures.js';

const lognormal = { type: 'black-scholes', sigma: 0.2 };
const rates = { type: 'hull-white', meanReversion: 0.1, sigma: 0.01, correlation: { a: -0.3 } };

function groupMeans(model, options, month) {
  const draws = deflated(sourceOf(model, options)(0, 4096, month), month, putOn(1.1));
  const size = independentGroupSize(options);
  return Array.from({ length: 4096 / size }, (_, r) => mean(draws.slice(r * size, (r + 1) * size)));
}

// A month that ends the bridge, one inside it and one beyond.
test.each([
  [48, 50],
  [29, 10],
  [54, 3],
])('at month %d the samplings are unbiased and cut variance', (month, sobolGain) => {
  const exact = hullWhiteEquityPut(flatCurve(0.03), rates, {
    spot: 1,
    strike: 1.1,
    years: month / 12,
    sigma: 0.2,
    correlation: -0.3,
  });
  const [independent, antithetic, sobol] = ['independent', 'antithetic', 'sobol'].map((sampling) => {
    const means = groupMeans(lognormal, { sampling, replicateSize: 128, bridgeMonths: 48, rates }, month);
    expectMean(means, exact);
    return standardError(means) ** 2;
  });
  expect(independent / antithetic).toBeGreaterThan(1.5);
  expect(independent / sobol).toBeGreaterThan(sobolGain);
});

test.each(['merton', 'cgmy', 'heston'])('the samplings are unbiased under %s', (type) => {
  const exact = fourierPut(riskNeutralLaw(MODELS[type], { rate: 0.03 }), 1.1, 2);
  for (const sampling of ['antithetic', 'sobol']) {
    expectMean(groupMeans(MODELS[type], { sampling, replicateSize: 64, bridgeMonths: 24 }, 24), exact);
  }
});

test('an antithetic pair mirrors its shocks', () => {
  const [first, second] = deflated(sourceOf(lognormal, { sampling: 'antithetic' })(6, 2, 12), 12);
  expect(log(first * second)).toBeCloseTo(-0.04, 14);
});

test('a replicate is a power of two', () => {
  expect(() => sourceOf(lognormal, { sampling: 'sobol', replicateSize: 100 })).toThrow(
    'scenarios.replicateSize: must be a power of two',
  );
});

test('real-world paths differ from risk-neutral ones only by the drift, where one is given', () => {
  const indices = [
    { name: 'a', model: MODELS.kou, expectedReturn: 0.08 },
    { name: 'b', model: lognormal },
  ];
  const [neutral, real] = [undefined, 'real-world'].map((measure) =>
    sourceOf(undefined, { indices, measure })(0, 1, 120),
  );
  expect(real.levels[0][120] / neutral.levels[0][120]).toBeCloseTo(exp(0.5), 12);
  expect(real.levels[1]).toEqual(neutral.levels[1]);
  expect(real.deflators).toEqual(neutral.deflators);
});

test.each([
  [{ ...MODELS.merton, measure: { esscher: { drift: 0.2 } } }],
  [{ ...MODELS['regime-switching'], measure: { esscher: { drift: [0.2, -0.15] } } }],
])('%j follows each measure', (model) => {
  const set = sourceOf(model, { measure: 'real-world' })(0, 32_000, 24);
  const [k1, k2] = realWorldLaw(model, { rate: 0.03 }).cumulants(2);
  const returns = at(set, set.levels[0], 24).map((level) => log(level) - k1);
  expectMean(returns, 0);
  expectMean(
    returns.map((x) => x * x),
    k2,
  );
  expectMean(
    deflated(sourceOf(model)(0, 8000, 24), 24, putOn(1)),
    fourierPut(riskNeutralLaw(model, { rate: 0.03 }), 1, 2),
  );
});
