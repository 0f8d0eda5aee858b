import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { flatCurve } from '#market';
import { normalCdf } from '#numerics';
import { LIVING_TYPES, syntheticBook } from '#policy';
import {
  basisWith,
  blackScholes,
  DYNAMIC,
  estimate,
  MAKEHAM,
  policyWith,
  sum,
  syntheticMarket,
} from '../testing/fixtures.js';
import {
  afterIndexMove,
  onShiftedCurve,
  sizeOf,
  SLOPED_CURVE,
  valueOn,
  withRatesAndTangents,
} from '../testing/markets.js';
import { randomAssumptions, randomBook } from '../testing/random-books.js';
import { GAMMA_BUMP } from '../tile.js';

const TENORS = [1, 5, 12.5, 40];
const GREEKS = { tenors: TENORS, gamma: true };
const set = withRatesAndTangents(syntheticMarket({}, SLOPED_CURVE).scenarios(0, 3, 400));
const caseOf = (policies, assumptions) => ({
  policies,
  set,
  basis: syntheticMarket(assumptions, SLOPED_CURVE).basis,
});
const products = structuredClone([...syntheticBook({ count: 2 * 19, seed: 1 })]);

/** Interpolates a rise of `step` in one key rate. */
const tent = (key, step) => (years) => {
  const next = TENORS.findIndex((tenor) => tenor > years);
  if (next <= 0) return key === (next === 0 ? 0 : TENORS.length - 1) ? step : 0;
  const share = (years - TENORS[next - 1]) / (TENORS[next] - TENORS[next - 1]);
  return step * (key === next ? share : key === next - 1 ? 1 - share : 0);
};

const BUMPS = {
  delta: ({ policies, basis }, index, step) => ({
    policies: afterIndexMove(
      policies,
      basis.market,
      set.levels.map((_, i) => (i === index ? Math.exp(step) : 1)),
    ),
  }),
  vega: (_, index, step) => {
    const tangent = set.volatilityTangents[index];
    const level = set.levels[index].map((value, at) => value * (1 + step * (tangent?.[at] ?? 0)));
    return { set: { ...set, levels: set.levels.with(index, level) } };
  },
  rho: (base, key, step) => onShiftedCurve(base, tent(key, step)),
};

function netValues(valued) {
  const { claims, riderFees } = valueOn(valued).byPolicy;
  return claims.map((claim, p) => claim - riderFees[p]);
}

function central(base, bump, step) {
  const [up, down] = [step, -step].map((by) => netValues({ ...base, ...bump(by) }));
  return up.map((value, p) => (value - down[p]) / (2 * step));
}

/** Every first-order Greek of a policy that differs from a central difference by over 1e-6 of the policy's size. */
function differences(base) {
  const { greeks } = valueOn(base, { greeks: GREEKS });
  const found = [];
  for (const [name, bump] of Object.entries(BUMPS)) {
    greeks[name].forEach(({ byPolicy }, i) => {
      let unmatched = base.policies.map((policy, p) => ({ policy, adjoint: byPolicy[p] }));
      // A step that happens to straddle a kink is no derivative, so a mismatch is tried again with a smaller one.
      for (const step of [1e-6, 3e-8]) {
        const bumped = { ...base, policies: unmatched.map(({ policy }) => policy) };
        const slopes = central(bumped, (by) => bump(bumped, i, by), step);
        unmatched = unmatched
          .map((entry, p) => ({ ...entry, difference: slopes[p] }))
          .filter(
            ({ policy, adjoint, difference }) => !(Math.abs(adjoint - difference) <= 1e-6 * sizeOf(policy)),
          );
        if (unmatched.length === 0) break;
      }
      found.push(
        ...unmatched.map(({ policy, ...slopes }) => ({ greek: `${name} ${i}`, id: policy.id, ...slopes })),
      );
    });
  }
  return found;
}

describe('first-order Greeks equal central differences', () => {
  it.each([
    ['static', undefined],
    ['dynamic', DYNAMIC],
    // Just after a ratchet G / A is 1, which this formula has at its kink.
    ['kinked', { ...DYNAMIC, trigger: 1 }],
  ])('for the 19 products with %s lapses', (_, dynamic) => {
    expect(differences(caseOf(products, { mortality: MAKEHAM, lapse: { rate: 0.05, dynamic } }))).toEqual([]);
  });

  it.each(LIVING_TYPES)('on random books of living type %s, under every pair of rules', (livingType) => {
    const property = fc.property(randomBook(livingType), randomAssumptions, (policies, assumptions) => {
      expect(differences(caseOf(policies, assumptions))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 3, endOnFailure: true });
  });
});

describe('Greeks', () => {
  const base = caseOf(products, { mortality: MAKEHAM, lapse: { rate: 0.05, dynamic: DYNAMIC } });
  const groups = { count: 2, of: products.map((_, p) => p % 2) };
  const { greeks, ...values } = valueOn(base, { greeks: GREEKS, groups });
  const expectNear = (actual, expected, share) =>
    products.forEach((policy, p) =>
      expect(Math.abs(actual[p] - expected[p])).toBeLessThan(share * sizeOf(policy)),
    );

  it('leave the bits of the values alone', () => {
    expect(values).toEqual(valueOn(base, { groups }));
  });

  it('have a gamma only on request, which is the second difference of separate valuations', () => {
    expect(valueOn(base, { greeks: { ...GREEKS, gamma: false }, groups }).greeks).toEqual({
      ...greeks,
      gamma: [],
    });
    expect(greeks.gamma).toHaveLength(5);
    greeks.gamma.forEach(({ byPolicy }, index) => {
      const [up, middle, down] = [1, 0, -1].map((sign) =>
        netValues({ ...base, ...BUMPS.delta(base, index, sign * GAMMA_BUMP) }),
      );
      expectNear(
        byPolicy,
        up.map((value, p) => (value - 2 * middle[p] + down[p]) / GAMMA_BUMP ** 2),
        1e-9,
      );
    });
  });

  it('have rhos that sum to that of a parallel shift', () => {
    const total = products.map((_, p) => sum(greeks.rho.map(({ byPolicy }) => byPolicy[p])));
    expectNear(
      total,
      central(base, (by) => onShiftedCurve(base, () => by), 3e-8),
      1e-6,
    );
    expectNear(
      total,
      valueOn(base, { greeks: { tenors: [10], gamma: false } }).greeks.rho[0].byPolicy,
      1e-11,
    );
  });

  it('have no vega where an index has no tangent', () => {
    expect(greeks.vega.map(({ byPolicy }) => byPolicy.some((vega) => vega !== 0))).toEqual([
      true,
      true,
      true,
      true,
      false,
    ]);
  });

  it('are summed by scenario and by group, with their squares', () => {
    const own = valueOn(base, {
      greeks: GREEKS,
      groups: { count: products.length, of: products.map((_, p) => p) },
    });
    Object.values(greeks)
      .flat()
      .forEach((figure, i) => {
        const cells = Object.values(own.greeks).flat()[i].byGroup;
        const rows = products.map((_, p) => [...cells.subarray(3 * p, 3 * p + 3)]);
        const totals = (chosen) => [0, 1, 2].map((s) => sum(chosen.map((row) => row[s])));
        expect([...figure.byPolicy]).toEqual(rows.map(sum));
        expect([...figure.squares]).toEqual(rows.map((row) => sum(row.map((x) => x * x))));
        expect([...figure.byScenario]).toEqual(totals(rows));
        expect([...figure.byGroup]).toEqual(
          [0, 1].flatMap((g) => totals(rows.filter((_, p) => p % 2 === g))),
        );
      });
  });

  it('of a maturity guarantee are those of a Black-Scholes put, within four standard errors', () => {
    const [spot, strike, rate, sigma, years, fee] = [100, 105, 0.03, 0.2, 1, 0.02];
    const curve = flatCurve(rate);
    const paths = blackScholes(curve, { equity: sigma })(0, 8192, 12);
    // log level = (r − σ²/2)t + σW, whose derivative in σ is W − σt.
    const tangent = paths.levels[0].map(
      (level, at) => (Math.log(level) - ((rate + sigma ** 2 / 2) * (at % 13)) / 12) / sigma,
    );
    const policy = policyWith({ livingType: 'maturity', livingBase: strike, baseFee: fee });
    const simulated = valueOn(
      { policies: [policy], basis: basisWith({ curve }), set: { ...paths, volatilityTangents: [tangent] } },
      { greeks: { tenors: [1], gamma: true } },
    ).greeks;

    const [asset, bond] = [spot * Math.exp(-fee * years), strike * Math.exp(-rate * years)];
    const spread = sigma * Math.sqrt(years);
    const d1 = Math.log(asset / bond) / spread + spread / 2;
    const density = Math.exp((-d1 * d1) / 2) / Math.sqrt(2 * Math.PI);
    const delta = -asset * normalCdf(-d1);
    const exact = {
      delta,
      gamma: delta + (asset * density) / spread,
      vega: asset * density * Math.sqrt(years),
      rho: -years * bond * normalCdf(spread - d1),
    };
    for (const [name, value] of Object.entries(exact)) {
      const { mean, standardError } = estimate([...simulated[name][0].byScenario]);
      expect(Math.abs(mean - value)).toBeLessThan(4 * standardError);
      expect(standardError).toBeLessThan(0.1 * Math.abs(value));
    }
  });

  it('refuse tenors that do not rise', () => {
    expect(() => valueOn(base, { greeks: { tenors: [5, 5], gamma: false } })).toThrow('key tenors must rise');
  });
});
