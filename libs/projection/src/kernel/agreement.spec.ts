import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { LIVING_TYPES, syntheticBook } from '#policy';
import { projectPolicy } from '../testing/plain/project.js';
import { DYNAMIC, MAKEHAM, policyWith, sum, syntheticMarket } from '../testing/fixtures.js';
import { SLOPED_CURVE as curve, valueOn, withRatesAndTangents } from '../testing/markets.js';
import { randomAssumptions, randomBook } from '../testing/random-books.js';
import { CASH_FLOWS } from '../tile.js';

/** Every sum that differs from the plain projection's by more than 1e-10 of itself. */
function differences(policies, { basis, scenarios }, scenarioCount, ownCurves = true) {
  const months = Math.max(...policies.map(({ termMonths }) => termMonths));
  const made = scenarios(5, scenarioCount, months);
  const set = ownCurves ? withRatesAndTangents(made) : made;
  const { byPolicy, byScenario } = valueOn({ policies, basis, set });
  const plain = policies.map((policy) =>
    Array.from({ length: scenarioCount }, (_, s) => projectPolicy(policy, basis, set, s)),
  );

  const found = [];
  const compare = (what, kernel, terms) => {
    if (!(Math.abs(kernel - sum(terms)) <= 1e-10 * sum(terms)))
      found.push({ what, kernel, plain: sum(terms) });
  };
  for (const flow of CASH_FLOWS) {
    policies.forEach(({ id }, p) =>
      compare(
        `${flow} of ${id}`,
        byPolicy[flow][p],
        plain[p].map((v) => v[flow]),
      ),
    );
    byScenario[flow].forEach((total, s) =>
      compare(
        `${flow} in ${s}`,
        total,
        plain.map((row) => row[s][flow]),
      ),
    );
  }
  policies.forEach(({ id }, p) =>
    compare(
      `squares of ${id}`,
      byPolicy.squares[p],
      plain[p].map((v) => (v.claims - v.riderFees) ** 2),
    ),
  );
  return found;
}

describe('the kernel equals the plain projection', () => {
  it.each(LIVING_TYPES)('on random books of living type %s, under every pair of rules', (livingType) => {
    const property = fc.property(randomBook(livingType), randomAssumptions, (policies, assumptions) => {
      expect(differences(policies, syntheticMarket(assumptions, curve), 9)).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 12, endOnFailure: true });
  });

  it('on the 19 products of the synthetic book, over several blocks', () => {
    const policies = structuredClone([...syntheticBook({ count: 19 * 14, seed: 1 })]);
    const market = syntheticMarket({ mortality: MAKEHAM, lapse: { rate: 0.05, dynamic: DYNAMIC } }, curve);
    expect(differences(policies, market, 3)).toEqual([]);
    expect(differences(policies.slice(0, 19), market, 70, false)).toEqual([]);
  });

  it.each([50, 1e9])('where lapses have a slope of %d, and so move like a step', (slope) => {
    const policies = structuredClone([...syntheticBook({ count: 19, seed: 1 })]);
    const lapse = { rate: 0.2, dynamic: { slope, trigger: 1.1, min: 0.1, max: 1.7 } };
    expect(differences(policies, syntheticMarket({ mortality: MAKEHAM, lapse }, curve), 8)).toEqual([]);
  });

  it('where every holding has a fee of its own, and every policy its own assumptions', () => {
    const policies = Array.from({ length: 100 }, (_, p) =>
      policyWith({
        id: String(p),
        termMonths: 10 + p,
        riderFee: 0.01,
        deathBase: 400,
        holdings: Array.from({ length: 40 }, (_, h) => ({
          fund: `${1 + (h % 10)}`,
          value: 10,
          fee: p / 1e4 + h / 1e6,
        })),
      }),
    );
    const market = syntheticMarket({});
    const own = policies.map(
      (_, p) =>
        syntheticMarket({ mortality: MAKEHAM, expenses: { perPolicy: 50, inflation: p / 1000 } }).basis,
    );
    const basis = {
      ...market.basis,
      assumptionsFor: (policy) => own[Number(policy.id)].assumptionsFor(policy),
    };
    expect(differences(policies, { ...market, basis }, 2)).toEqual([]);
  });
});
