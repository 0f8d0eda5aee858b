import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { accountValue } from '#policy';
import {
  basisWith,
  dying,
  jumps,
  onePath,
  policyWith,
  sum,
  syntheticMarket,
  yearly,
} from '../testing/fixtures.js';
import { sizeOf } from '../testing/markets.js';
import { randomAssumptions, randomMixedBook } from '../testing/random-books.js';
import { explainPolicy as explainPlainly } from '../testing/plain/project.js';
import { explainPolicy } from './explain.js';

const CLAIMS = ['death', 'accumulation', 'withdrawal', 'surrender', 'maturity'].map(
  (kind) => `${kind}Claims`,
);

describe('explainPolicy', () => {
  it('shows each month of a withdrawal guarantee', () => {
    const policy = policyWith({
      termMonths: 2,
      durationMonths: 11,
      count: 10,
      deathBase: 120,
      livingType: 'withdrawal',
      livingBase: 100,
      withdrawalRate: 0.2,
      withdrawalBalance: 90,
      surrenderFloor: 70,
    });
    const basis = basisWith({
      mortality: dying(0.1),
      lapse: { rate: yearly(0.2) },
      expenses: { perPolicy: 12, inflation: 0 },
    });
    const path = onePath(2, [jumps({ 1: 0.8, 2: 0.4 })], (month) => 0.9 ** month);
    const columns = {
      month: [1, 2],
      age: [481 / 12, 482 / 12],
      deflator: [0.9, 0.81],
      inForce: [7.2, 6.48],
      accountValue: [60, 30],
      deathBase: [100, 100],
      livingBase: [100, 100],
      withdrawalBalance: [70, 70],
      deaths: [1, 0.72],
      lapses: [1.8, 0],
      withdrawal: [180, 0],
      baseFees: [0, 0],
      riderFees: [0, 0],
      expenses: [10, 7.2],
      deathClaims: [40, 0.72 * 70],
      accumulationClaims: [0, 0],
      withdrawalClaims: [0, 0],
      surrenderClaims: [18, 0],
      maturityClaims: [0, 6.48 * 40],
    };
    const row = (i) =>
      Object.fromEntries(
        Object.entries(columns).map(([name, cells]) => [name, expect.closeTo(cells[i], 10)]),
      );
    expect(explainPolicy(policy, basis, path, 0).months).toMatchObject([row(0), row(1)]);
  });

  it("shows the plain projection's months, accounts for every life, and its months add up to its totals", () => {
    const property = fc.property(randomMixedBook, randomAssumptions, (policies, assumptions) => {
      const { basis, scenarios } = syntheticMarket(assumptions);
      const set = scenarios(0, 2, 400);
      for (const policy of policies) {
        const { months, totals } = explainPolicy(policy, basis, set, 1);
        const apart = explainPlainly(policy, basis, set, 1).months.flatMap((plain, i) =>
          Object.keys(plain).filter(
            (name) =>
              !(Math.abs(months[i][name] - plain[name]) <= 1e-11 * Math.max(sizeOf(policy), plain[name])),
          ),
        );
        expect(apart).toEqual([]);
        expect(months).toHaveLength(policy.termMonths);
        const left = sum(months.map(({ deaths, lapses }) => deaths + lapses));
        expect(left + months.at(-1).inForce).toBeCloseTo(policy.count, 10);
        const claims = sum(months.flatMap((month) => CLAIMS.map((kind) => month.deflator * month[kind])));
        expect(Math.abs(claims - totals.claims)).toBeLessThanOrEqual(1e-12 * claims);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1, endOnFailure: true });
  });

  it('accounts for all the money where the funds earn the discount rate', () => {
    const property = fc.property(randomMixedBook, randomAssumptions, (policies, assumptions) => {
      const { basis } = syntheticMarket(assumptions);
      const growth = (month) => 1.003 ** month;
      const path = onePath(400, Array(5).fill(growth), (month) => 1 / growth(month));
      for (const terms of policies) {
        const policy = { ...terms, holdings: terms.holdings.map((holding) => ({ ...holding, fee: 0 })) };
        const { months, totals } = explainPolicy(policy, basis, path, 0);
        let before = accountValue(policy);
        let [paidIn, paidOut] = [policy.count * before, totals.baseFees + totals.riderFees];
        for (const month of months) {
          const atDeath = before * 1.003 * Math.exp(-(policy.baseFee + policy.riderFee) / 12);
          const leaving = month.lapses + (month.month === policy.termMonths ? month.inForce : 0);
          paidIn += month.deflator * (month.accumulationClaims + month.withdrawalClaims);
          paidOut +=
            month.deflator * (month.deaths * atDeath + month.withdrawal + leaving * month.accountValue);
          before = month.accountValue;
        }
        expect(Math.abs(paidOut - paidIn)).toBeLessThanOrEqual(1e-11 * paidIn);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1, endOnFailure: true });
  });
});
