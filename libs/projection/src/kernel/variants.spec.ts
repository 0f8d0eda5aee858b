import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { createAssumptions, syntheticBook } from '#policy';
import { DYNAMIC, dying, MAKEHAM, policyWith, sum, syntheticMarket } from '../testing/fixtures.js';
import {
  afterIndexMove,
  onShiftedCurve,
  sizeOf,
  SLOPED_CURVE,
  valueOn,
  withRatesAndTangents,
} from '../testing/markets.js';
import { randomMixedBook } from '../testing/random-books.js';
import { CASH_FLOWS } from '../tile.js';

const set = withRatesAndTangents(syntheticMarket({}, SLOPED_CURVE).scenarios(0, 4, 400));
const products = structuredClone([...syntheticBook({ count: 19, seed: 1 })]);
const [randomBook] = fc.sample(randomMixedBook, { seed: 1, numRuns: 1 });
const EXPENSES = { perPolicy: 60, inflation: 0.03 };
const STATIC = { mortality: MAKEHAM, lapse: { rate: 0.05 }, expenses: EXPENSES };
const WITH_DYNAMIC = { ...STATIC, lapse: { rate: 0.05, dynamic: DYNAMIC } };
const FALL = [0.61, 0.51, 0.61, 1, 1];
const twist = (years) => 0.01 - 0.0004 * years;

const caseOf = (policies, assumptions) => ({
  policies,
  set,
  basis: syntheticMarket(assumptions, SLOPED_CURVE).basis,
});
function always(assumptions) {
  const made = createAssumptions(assumptions);
  return () => made;
}

/** Each shock as a variant, and as the inputs of a valuation of its own. */
function shocksOf(base, assumptions) {
  const changed = (change) => ({ assumptionsFor: always({ ...assumptions, ...change }) });
  const heavier = changed({ mortality: { ...MAKEHAM, multiplier: 1.15 } });
  const lapseUp = changed({ lapse: { ...assumptions.lapse, rate: 0.075 } });
  const { curve } = onShiftedCurve(base, twist).basis.market;
  return [
    heavier,
    changed({ mortality: 'none', expenses: undefined }),
    changed({ expenses: { perPolicy: 66, inflation: 0.04 } }),
    lapseUp,
    changed({ lapse: { rate: 0.05, dynamic: { ...DYNAMIC, max: 300 } } }),
    { indexFactors: FALL },
    { indexFactors: [1, 1, 1, 1, 0.9] },
    { curve },
    { ...heavier, indexFactors: FALL, curve },
    { ...lapseUp, indexFactors: [1.2, 1, 1, 1, 1], curve },
  ];
}

function separately(base, { assumptionsFor, indexFactors, curve }) {
  const { basis, set } = curve ? onShiftedCurve(base, twist) : base;
  const policies = indexFactors ? afterIndexMove(base.policies, basis.market, indexFactors) : base.policies;
  return { policies, set, basis: { ...basis, assumptionsFor: assumptionsFor ?? basis.assumptionsFor } };
}

/** Every sum of a variant that differs from a separate valuation's by more than 1e-10 of itself. */
function differences(base, variants) {
  const found = [];
  valueOn(base, { variants }).variants.forEach((sums, v) => {
    const alone = valueOn(separately(base, variants[v]));
    for (const by of ['byPolicy', 'byScenario']) {
      for (const flow of CASH_FLOWS) {
        alone[by][flow].forEach((expected, i) => {
          const actual = sums[by][flow][i];
          if (!(Math.abs(actual - expected) <= 1e-10 * expected))
            found.push({ v, by, flow, i, actual, expected });
        });
      }
    }
  });
  return found;
}

describe('a variant equals a separate valuation', () => {
  it.each([
    ['static', STATIC],
    ['dynamic', WITH_DYNAMIC],
  ])('on the 19 products and a random book, with %s lapses', (_, assumptions) => {
    const base = caseOf([...products, ...randomBook], assumptions);
    expect(differences(base, shocksOf(base, assumptions))).toEqual([]);
  });

  it('where a fall leaves almost nothing of the largest holding', () => {
    const holdings = [
      { fund: '1', value: 0.1 },
      { fund: '5', value: 1e9 },
    ];
    const base = caseOf([{ ...products[0], holdings }], STATIC);
    expect(differences(base, [{ indexFactors: [1, 1, 1, 1, 2 ** -36] }])).toEqual([]);
  });

  it('where nobody survives in the base, in the variant or in either', () => {
    const policies = [
      policyWith({ termMonths: 25, riderFee: 0.01, deathBase: 150, livingType: 'income', livingBase: 120 }),
    ];
    const bases = [1, 0.01].map((rate) => ({ mortality: dying(rate), expenses: EXPENSES }));
    const variants = bases.map((basis) => ({ assumptionsFor: always({ ...basis, lapse: { rate: 0.1 } }) }));
    for (const basis of bases) expect(differences(caseOf(policies, basis), variants)).toEqual([]);
  });

  it('in its groups, and in the squares of its draws and of their changes from the base', () => {
    const base = caseOf(products, WITH_DYNAMIC);
    const [variant] = shocksOf(base, WITH_DYNAMIC).slice(-2);
    const groups = { count: 19, of: products.map((_, p) => p) };
    const [sums] = valueOn(base, { variants: [variant], groups, drawSize: 2 }).variants;
    products.forEach((policy, p) => {
      const alone = { ...base, policies: [policy] };
      const [before, after] = [alone, separately(alone, variant)].map((valued) => {
        const { claims, riderFees, baseFees, expenses } = valueOn(valued).byScenario;
        const net = [...claims].map((claim, s) => claim - riderFees[s]);
        return { net, outgo: net.map((value, s) => value + expenses[s] - baseFees[s]) };
      });
      const change = (figure) => after[figure].map((value, s) => value - before[figure][s]);
      const root = ([a, b, c, d]) => Math.hypot(a + b, c + d);
      const errors = [
        Math.sqrt(sums.byPolicy.squares[p]) - root(after.net),
        Math.sqrt(sums.byPolicy.changeSquares[p]) - root(change('net')),
        Math.sqrt(sums.byPolicy.outgoChangeSquares[p]) - root(change('outgo')),
        ...after.net.map((value, s) => sums.byGroup[4 * p + s] - value),
        ...after.outgo.map((value, s) => sums.outgoByGroup[4 * p + s] - value),
      ];
      expect(sum(errors.map(Math.abs))).toBeLessThan(1e-12 * sizeOf(policy));
    });
  });
});

describe('the bits', () => {
  const base = caseOf([...products, ...randomBook.filter((_, i) => i % 9 === 0)], WITH_DYNAMIC);
  const groups = { count: 2, of: base.policies.map((_, p) => p % 2) };
  const shocks = shocksOf(base, WITH_DYNAMIC);

  it('of the base and of each variant do not depend on what rides along', () => {
    const more = { groups, yearly: true, greeks: { tenors: [1, 10], gamma: true } };
    const { variants, ...rest } = valueOn(base, { ...more, variants: shocks });
    expect(rest).toEqual(valueOn(base, more));
    shocks.forEach((shock, v) =>
      expect(valueOn(base, { groups, variants: [shock] }).variants).toEqual([variants[v]]),
    );
  });

  it("of a variant that changes nothing are the base's", () => {
    const same = {
      assumptionsFor: always(WITH_DYNAMIC),
      indexFactors: [1, 1, 1, 1, 1],
      curve: onShiftedCurve(base, () => 0).basis.market.curve,
    };
    const { variants, ...sums } = valueOn(base, { groups, variants: [...shocks, {}, same] });
    for (const variant of variants.slice(-2)) {
      expect(variant).toMatchObject(sums);
      expect(sum(variant.byPolicy.changeSquares) + sum(variant.byPolicy.outgoChangeSquares)).toBe(0);
    }
  });

  it('stay when the sums by policy are left out', () => {
    const [full, lean] = valueOn(base, {
      groups,
      variants: [shocks[0], { ...shocks[0], byPolicy: false }],
    }).variants;
    expect(Object.values(lean.byPolicy).flatMap((column) => [...column])).toEqual([]);
    expect({ ...lean, byPolicy: full.byPolicy }).toEqual(full);
  });
});

it('refuses a shock that wipes out a fund or misses an index', () => {
  const shocked = (indexFactors) => () => valueOn(caseOf(products, STATIC), { variants: [{ indexFactors }] });
  expect(shocked([0, 1, 1, 1, 1])).toThrow('worth more than nothing');
  expect(shocked([0.5])).toThrow('1 factors for 5 indices');
});
