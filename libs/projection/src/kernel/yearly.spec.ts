import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { claimsOf } from '../testing/plain/explained-month.js';
import { explainPolicy } from '../testing/plain/project.js';
import { basisWith, DYNAMIC, MAKEHAM, onePath, policyWith, syntheticMarket } from '../testing/fixtures.js';
import { SLOPED_CURVE, valueOn, withRatesAndTangents } from '../testing/markets.js';
import { randomMixedBook } from '../testing/random-books.js';

describe('yearly cash flows', () => {
  const assumptions = {
    mortality: MAKEHAM,
    lapse: { rate: 0.05, dynamic: DYNAMIC },
    expenses: { perPolicy: 60, inflation: 0.03 },
  };
  const { basis, scenarios } = syntheticMarket(assumptions, SLOPED_CURVE);
  const set = withRatesAndTangents(scenarios(0, 3, 400));
  const [policies] = fc.sample(randomMixedBook, { seed: 1, numRuns: 1 });
  const { byYear, ...values } = valueOn({ policies, basis, set }, { yearly: true });

  it("are the sums of the plain projection's months", () => {
    const length = 3 * Math.ceil(Math.max(...policies.map(({ termMonths }) => termMonths)) / 12);
    const plain = Object.fromEntries(Object.keys(byYear).map((name) => [name, Array(length).fill(0)]));
    for (const policy of policies) {
      for (let s = 0; s < 3; s++) {
        for (const row of explainPolicy(policy, basis, set, s).months) {
          const at = 3 * ((row.month - 1 - ((row.month - 1) % 12)) / 12) + s;
          plain.claims[at] += claimsOf(row);
          for (const flow of ['riderFees', 'baseFees', 'expenses']) plain[flow][at] += row[flow];
          if (row.month % 12 === 0 && row.month < policy.termMonths) plain.inForce[at] += row.inForce;
        }
      }
    }
    expect(Object.keys(plain)).toHaveLength(5);
    for (const [name, expected] of Object.entries(plain)) {
      expect(byYear[name]).toHaveLength(length);
      expect(expected.filter((value, at) => !(Math.abs(byYear[name][at] - value) <= 1e-10 * value))).toEqual(
        [],
      );
    }
  });

  it('leave the bits of the values alone', () => {
    expect(values).toEqual(valueOn({ policies, basis, set }));
  });

  it('do not count those who mature in a year as in force at its end', () => {
    const book = [12, 13, 24].map((termMonths) => policyWith({ termMonths }));
    const sums = valueOn({ policies: book, basis: basisWith(), set: onePath(24) }, { yearly: true });
    expect([...sums.byYear.inForce]).toEqual([2, 0]);
  });
});
