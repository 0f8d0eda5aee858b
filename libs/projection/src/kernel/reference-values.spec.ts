import { describe, expect, it } from '@jest/globals';
import { flatCurve } from '#market';
import { basisWith, blackScholes, estimate, MAKEHAM, policyWith } from '../testing/fixtures.js';
import { valueTile } from './value-tile.js';

/** The bound on the error keeps a noisy estimate from passing. */
function expectWithinFourErrors(draws, expected, mostRelativeError) {
  const { mean, standardError } = estimate(draws);
  expect(Math.abs(mean - expected)).toBeLessThan(4 * standardError);
  expect(standardError).toBeLessThan(mostRelativeError * expected);
}

/** Each policy's claims less rider fees, by scenario. */
function netClaims(policies, basis, scenarios, scenarioCount) {
  const groups = { count: policies.length, of: policies.map((_, i) => i) };
  const { byGroup } = valueTile({ policies, scenarios, firstScenario: 0, scenarioCount, groups }, basis);
  return policies.map((_, i) => byGroup.subarray(i * scenarioCount, (i + 1) * scenarioCount));
}

describe('the kernel meets', () => {
  it("lifelib's maturity guarantees", () => {
    const curve = flatCurve(0.02);
    const expected = [27_116.49, 340_559.42, 2_044_594.25, 10_936_999.9];
    const policies = [500_000, 450_000, 400_000, 300_000].map((account) =>
      policyWith({ account, count: 100, termMonths: 120, livingType: 'maturity', livingBase: 500_000 }),
    );
    const draws = netClaims(policies, basisWith({ curve }), blackScholes(curve, { equity: 0.03 }), 32_768);
    expected.forEach((value, i) => expectWithinFourErrors(draws[i], value, 0.06));
  });

  // "Risk Control of Variable Annuities with Ratchet", Table 4, recomputed with monthly deaths. It prints 3.8109.
  it('the value of a GMAB with rollovers at 2 and 12 years under geometric Brownian motion', () => {
    const curve = flatCurve(0.06);
    const policy = policyWith({
      termMonths: 264,
      riderFee: 18.642e-4,
      deathRule: 'living',
      livingType: 'accumulation',
      livingBase: 80,
      accumulationMonths: [24, 144],
    });
    const scenarios = blackScholes(curve, { equity: 0.1473 });
    const tile = { policies: [policy], scenarios, firstScenario: 0, scenarioCount: 65_536 };
    const { byScenario } = valueTile(tile, basisWith({ curve, mortality: MAKEHAM }));
    expectWithinFourErrors(byScenario.claims, 3.8104, 0.01);
  });

  it('the martingale identity: fees and the final account are worth the opening account, on correlated indices', () => {
    const curve = flatCurve(0.04);
    const funds = { mixed: { weights: { first: 0.3, second: 0.7 } } };
    const correlation = [
      [1, 0.8],
      [0.8, 1],
    ];
    const scenarios = blackScholes(curve, { first: 0.2, second: 0.25 }, correlation);
    // A guarantee that is always in the money claims its base less the account.
    const base = 1e6;
    const policies = ['first', 'second', 'mixed'].map((fund) =>
      policyWith({
        holdings: [{ fund, value: 100 }],
        termMonths: 60,
        riderFee: 0.03,
        livingType: 'maturity',
        livingBase: base,
      }),
    );
    const basis = basisWith({ curve, indices: ['first', 'second'], funds });
    for (const draws of netClaims(policies, basis, scenarios, 16_384)) {
      expectWithinFourErrors(
        draws.map((net) => base * curve.discount(5) - net),
        100,
        0.005,
      );
    }
  });
});
