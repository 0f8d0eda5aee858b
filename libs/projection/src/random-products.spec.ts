import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { accountValue, CASH_FLOWS, createAssumptions } from '#policy';
import { explainPolicy } from './interpreter/explain.js';
import { rollForward } from './interpreter/states.js';
import { DYNAMIC, MAKEHAM, syntheticMarket } from './testing/fixtures.js';
import { onShiftedCurve, SLOPED_CURVE, valueOn, withRatesAndTangents } from './testing/markets.js';
import { projectNaively } from './testing/naive.js';
import { randomHolder, randomProduct } from './testing/random-products.js';

const RUNS = Number(process.env.HIGHWATER_PRODUCT_RUNS ?? 20);
const SCENARIOS = 2;
const TENORS = [1, 3, 10];
const ASSUMPTIONS = { mortality: MAKEHAM, expenses: { perPolicy: 60, inflation: 0.03 } };

const worlds = [undefined, DYNAMIC].flatMap((dynamic) => {
  const assumptions = { ...ASSUMPTIONS, lapse: { rate: 0.08, dynamic } };
  const { basis, scenarios } = syntheticMarket(assumptions, SLOPED_CURVE);
  const set = withRatesAndTangents(scenarios(0, SCENARIOS, 50));
  return [set, { ...set, rates: undefined }].map((each) => ({ assumptions, basis, set: each }));
});

function holdsFor(jumps, seed, check, numRuns = RUNS) {
  const books = fc.array(randomHolder, { minLength: 3, maxLength: 3 });
  const property = fc.property(
    randomProduct(jumps),
    books,
    fc.nat(worlds.length - 1),
    (product, policies, world) => {
      const { basis, ...rest } = worlds[world];
      const contract = { product };
      check({ ...rest, product, policies, basis: { ...basis, contractFor: () => contract } });
    },
  );
  fc.assert(property, { seed, numRuns, endOnFailure: true });
}

const sizeOf = (policy) => policy.count * (accountValue(policy) + policy.terms.assured);
function expectNear(found, expected, size, share) {
  if (!(Math.abs(found - expected) <= share * Math.max(size, Math.abs(expected))))
    expect(found).toBe(expected);
}

describe('on random products', () => {
  it('the kernel gives the very bits of the interpreter, and both give what the formulas say', () => {
    holdsFor(true, 16, ({ product, policies, basis, set }) => {
      const names = product.flows.map(({ name }) => name);
      for (const policy of policies) {
        const { byScenario, byFlow } = valueOn({ policies: [policy], basis, set }, { flows: names });
        for (let s = 0; s < SCENARIOS; s++) {
          const explained = explainPolicy(policy, basis, set, s);
          const literal = projectNaively(policy, basis, set, s);
          for (const total of CASH_FLOWS) {
            expect(byScenario[total][s]).toBe(explained.totals[total] + 0);
            expectNear(explained.totals[total], literal.totals[total], sizeOf(policy), 1e-11);
          }
          names.forEach((name, i) => {
            expect(byFlow[i][s]).toBe(explained.flows[name] + 0);
            expectNear(explained.flows[name], literal.flows[name], sizeOf(policy), 1e-11);
          });
        }
      }
    });
  });

  it('each variant equals a literal projection on its basis, and the yearly flows are the sums of the months', () => {
    holdsFor(true, 17, (world) => {
      const { product, policies, basis, set, assumptions } = world;
      const usual = basis.assumptionsFor();
      const changed = (part, given) => {
        const other = { ...usual, [part]: createAssumptions({ ...assumptions, [part]: given })[part] };
        return { assumptionsFor: () => other };
      };
      const indexFactors = [0.6, 1, 1.2, 0.9, 1];
      const shifted = onShiftedCurve(world, (years) => 0.01 + 0.001 * years);
      const longevity = changed('mortality', { ...MAKEHAM, multiplier: 0.5 });
      const costs = changed('expenses', { perPolicy: 90, inflation: 0.05 });
      const variants = [
        longevity,
        costs,
        changed('lapse', { ...assumptions.lapse, rate: 0.2 }),
        { contractFor: () => ({ product, parameters: { load: 0.05, years: 2 } }) },
        { contractFor: () => ({ product, elections: new Map([['paid_up', { factor: 1.5 }]]) }) },
        { indexFactors },
        ...[{}, longevity, costs].map((more) => ({
          ...more,
          indexFactors,
          curve: shifted.basis.market.curve,
        })),
      ];
      const sums = valueOn(world, { variants, yearly: true });
      // Without yearly flows, cohorts share their months.
      expect(valueOn(world, { variants }).variants).toEqual(sums.variants);
      const size = policies.reduce((total, policy) => total + sizeOf(policy), 0);
      variants.forEach(({ indexFactors, curve, ...more }, i) => {
        const own = curve ? shifted : world;
        const literal = policies.map((policy) =>
          projectNaively(policy, { ...own.basis, ...more }, own.set, 1, indexFactors),
        );
        for (const total of CASH_FLOWS) {
          const expected = literal.reduce((sum, { totals }) => sum + totals[total], 0);
          expectNear(sums.variants[i].byScenario[total][1], expected, size, 1e-11);
        }
      });
      const firstYear = policies.flatMap((policy) =>
        explainPolicy(policy, basis, set, 1).months.slice(0, 12),
      );
      for (const total of CASH_FLOWS) {
        expectNear(
          sums.byYear[total][1],
          firstYear.reduce((sum, month) => sum + month[total], 0),
          size,
          1e-12,
        );
      }
    });
  });

  it('the adjoint equals central differences of the literal projection', () => {
    holdsFor(
      false,
      18,
      (world) => {
        const { product, policies, set } = world;
        expect(product.jump).toBeUndefined();
        const { greeks } = valueOn(world, { greeks: { tenors: TENORS, gamma: false } });
        const h = 1e-7;
        const bumps = {
          delta: (i, by) => ({
            ...world,
            factors: set.levels.map((_, index) => (index === i ? Math.exp(by) : 1)),
          }),
          vega(i, by) {
            const bent = set.levels[i].map(
              (level, at) => level * Math.exp(by * (set.volatilityTangents[i]?.[at] ?? 0)),
            );
            return { ...world, set: { ...set, levels: set.levels.with(i, bent) } };
          },
          rho: (i, by) => onShiftedCurve(world, (years) => by * tent(i, years)),
        };
        for (const [greek, bump] of Object.entries(bumps)) {
          greeks[greek].forEach(({ byPolicy }, i) => {
            const [up, down] = [bump(i, h), bump(i, -h)];
            policies.forEach((policy, p) => {
              const net = ({ basis, set: own, factors }) =>
                Array.from(
                  { length: SCENARIOS },
                  (_, s) => projectNaively(policy, basis, own, s, factors).totals,
                ).reduce((sum, { claims, riderFees }) => sum + claims - riderFees, 0);
              expectNear(byPolicy[p], (net(up) - net(down)) / (2 * h), sizeOf(policy), 1e-6);
            });
          });
        }
      },
      RUNS / 2,
    );
  });

  it('a policy that is rolled forward has the rest of its cash flows', () => {
    holdsFor(true, 19, ({ policies, basis, set }) => {
      // On a flat curve and with level assumptions, a later valuation date changes nothing else.
      const flat = syntheticMarket({
        mortality: MAKEHAM,
        lapse: { rate: 0.08, dynamic: DYNAMIC },
        expenses: { perPolicy: 60, inflation: 0 },
      });
      const level = { ...flat.basis, contractFor: basis.contractFor };
      const path = { ...set, rates: undefined };
      for (const policy of policies) {
        const months = Math.floor(policy.termMonths / 2);
        const later = (series) => series.subarray(months, 51);
        const rest = {
          count: 1,
          months: 50 - months,
          deflators: later(set.deflators),
          levels: set.levels.map(later),
        };
        const rolled = rollForward(policy, level, path, 0, months);
        const whole = explainPolicy(policy, level, path, 0).months.slice(months);
        const parts = [rolled, ...rolled.others].map((part) => ({
          ...part,
          ...explainPolicy(part.policy, level, rest, 0),
        }));
        whole.forEach((month, i) => {
          for (const figure of [...CASH_FLOWS, 'inForce']) {
            const sum = parts.reduce((total, part) => total + part.inForce * part.months[i][figure], 0);
            expectNear(sum, month[figure], figure === 'inForce' ? 1 : sizeOf(policy), 1e-11);
          }
        });
      }
    });
  });
});

function tent(key, years) {
  const [before = -Infinity, peak, after = Infinity] = [TENORS[key - 1], TENORS[key], TENORS[key + 1]];
  const side = years < peak ? before : after;
  return Number.isFinite(side) ? Math.max(0, (years - side) / (peak - side)) : 1;
}
