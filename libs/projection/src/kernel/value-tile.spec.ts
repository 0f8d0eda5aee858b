import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { InputError } from '#errors';
import { PairwiseSum } from '#numerics';
import { MAX_TERM_MONTHS, syntheticBook } from '#policy';
import {
  basisWith,
  DYNAMIC,
  MAKEHAM,
  onePath,
  policyWith,
  sum,
  syntheticMarket,
} from '../testing/fixtures.js';
import { served, withRatesAndTangents } from '../testing/markets.js';
import { randomMixedBook } from '../testing/random-books.js';
import { CASH_FLOWS, POLICY_BLOCK, SCENARIO_BLOCK } from '../tile.js';
import { valueTile } from './value-tile.js';

const { basis, scenarios } = syntheticMarket({
  mortality: MAKEHAM,
  lapse: { rate: 0.05, dynamic: DYNAMIC },
  expenses: { perPolicy: 60, inflation: 0.03 },
});
const book = [...syntheticBook({ count: 6 * POLICY_BLOCK + 37, seed: 1 })].map((policy, i) => ({
  ...policy,
  // Tiles then differ in their horizons too.
  termMonths: Math.min(policy.termMonths, 14 + (i >> 6)),
}));
const value = (policies, firstScenario, scenarioCount, more = {}) =>
  valueTile({ policies, scenarios, firstScenario, scenarioCount, ...more }, basis);

describe('the same bits', () => {
  const SCENARIOS = 6 * SCENARIO_BLOCK + 13;
  const GROUPS = 3;
  const starts = (length, size) => Array.from({ length: Math.ceil(length / size) }, (_, i) => i * size);

  function pairwise(vectors) {
    const total = new PairwiseSum();
    for (const vector of vectors) total.add(vector);
    return [...total.total()];
  }

  const made = served(scenarios(0, SCENARIOS, 40));

  function tiled(policyBlocks, scenarioBlocks) {
    const [height, width] = [policyBlocks * POLICY_BLOCK, scenarioBlocks * SCENARIO_BLOCK];
    const rows = starts(book.length, height).map((from) => {
      const policies = book.slice(from, from + height);
      const groups = { count: GROUPS, of: policies.map((_, i) => (from + i) % GROUPS) };
      return starts(SCENARIOS, width).map((s) =>
        value(policies, s, Math.min(width, SCENARIOS - s), { groups, scenarios: made }),
      );
    });
    const overPolicies = (pick) =>
      rows[0].flatMap((_, column) => pairwise(rows.map((row) => pick(row[column]))));
    const group =
      (g) =>
      ({ byGroup }) =>
        byGroup.subarray((g * byGroup.length) / GROUPS, ((g + 1) * byGroup.length) / GROUPS);
    return {
      byPolicy: [...CASH_FLOWS, 'squares'].map((flow) =>
        rows.flatMap((row) => pairwise(row.map(({ byPolicy }) => byPolicy[flow]))),
      ),
      byScenario: CASH_FLOWS.map((flow) => overPolicies(({ byScenario }) => byScenario[flow])),
      byGroup: starts(GROUPS, 1).map((g) => overPolicies(group(g))),
    };
  }

  it('come from every tiling into aligned powers of two of blocks', () => {
    const whole = tiled(8, 8);
    expect(whole.byPolicy[0]).toHaveLength(book.length);
    expect(whole.byGroup[2]).toHaveLength(SCENARIOS);
    for (const policyBlocks of [1, 2, 4, 8]) {
      for (const scenarioBlocks of [1, 2, 4]) expect(tiled(policyBlocks, scenarioBlocks)).toEqual(whole);
    }
  });

  it('come from every tiling of Greeks, yearly flows, variants and draws that span blocks', () => {
    const policies = book.slice(0, 2 * POLICY_BLOCK + 9).map((policy) => ({ ...policy, termMonths: 14 }));
    const more = {
      scenarios: served(withRatesAndTangents(scenarios(0, 512, 14))),
      drawSize: 128,
      greeks: { tenors: [1, 10], gamma: true },
      yearly: true,
      variants: [{ indexFactors: [0.6, 1, 1, 1, 1], assumptionsFor: basisWith().assumptionsFor }],
    };
    const figures = ({ greeks }) => Object.values(greeks).flat();
    const byPolicy = (sums) => [
      ...Object.values(sums.byPolicy),
      ...Object.values(sums.variants[0].byPolicy),
      ...figures(sums).flatMap((figure) => [figure.byPolicy, figure.squares]),
    ];
    const byScenario = (sums) => [
      ...[sums.byYear, sums.variants[0].byScenario].flatMap(Object.values),
      ...figures(sums).map((figure) => figure.byScenario),
    ];
    function expectJoined(pick, whole, parts) {
      const vectors = parts.map(pick);
      pick(whole).forEach((sums, i) => expect(pairwise(vectors.map((part) => part[i]))).toEqual([...sums]));
    }

    const few = policies.slice(0, 19);
    const draws = starts(512, 128).map((s) => value(few, s, 128, more));
    expectJoined(byPolicy, value(few, 0, 512, more), draws);
    const short = (part) => value(part, 0, 9, { ...more, drawSize: 1 });
    const blocks = starts(policies.length, POLICY_BLOCK).map((p) =>
      short(policies.slice(p, p + POLICY_BLOCK)),
    );
    expectJoined(byScenario, short(policies), blocks);
  });

  it('come from a policy whatever its neighbours, and a scenario whatever its lane', () => {
    const [policies] = fc.sample(randomMixedBook, { seed: 1, numRuns: 1 });
    const from = served(scenarios(0, 11, 400));
    const together = value(policies, 0, 11);
    policies.forEach((policy, p) => {
      const alone = value([policy], 0, 11, { scenarios: from });
      const shifted = value([policy], 3, 8, { scenarios: from });
      for (const flow of CASH_FLOWS) {
        expect(sum(alone.byScenario[flow])).toBe(together.byPolicy[flow][p]);
        expect(shifted.byScenario[flow]).toEqual(alone.byScenario[flow].slice(3));
      }
    });
  });

  it('come with and without groups, each of which holds its own policies', () => {
    const policies = book.slice(0, 100);
    const grouped = value(policies, 0, 10, {
      groups: { count: 3, of: policies.map((_, i) => (i === 7 ? 2 : 0)) },
    });
    const ungrouped = value(policies, 0, 10);
    expect(grouped.byScenario).toEqual(ungrouped.byScenario);
    expect(ungrouped.byGroup).toHaveLength(0);

    const net = ({ byScenario }) =>
      [...byScenario.claims].map((claims, s) => claims - byScenario.riderFees[s]);
    const rest = net(value(policies.toSpliced(7, 1), 0, 10)).map((total) => expect.closeTo(total, 6));
    expect([...grouped.byGroup]).toEqual([
      ...rest,
      ...Array(10).fill(0),
      ...net(value([policies[7]], 0, 10)),
    ]);
  });
});

describe('valueTile', () => {
  it('asks for each scenario once, a block at a time, as far as the longest term', () => {
    const requests = [];
    const spy = (...request) => (requests.push(request), scenarios(...request));
    value(book.slice(0, 600), 128, 140, { scenarios: spy });
    expect(requests).toEqual([
      [128, 64, 23],
      [192, 64, 23],
      [256, 12, 23],
    ]);
  });

  it('gives ten times the total for a book ten times over', () => {
    const policies = book.slice(0, 95);
    const copies = Array.from({ length: 10 }, (_, k) =>
      policies.map((policy) => ({ ...policy, id: policy.id + k })),
    );
    const [once, tenfold] = [policies, copies.flat()].map((all) => value(all, 0, 20));
    for (const flow of CASH_FLOWS) {
      expect(sum(tenfold.byScenario[flow]) / sum(once.byScenario[flow])).toBeCloseTo(10, 11);
    }
  });

  it.each([1, 2, 16, 128])('squares the total of each draw of %i scenarios', (drawSize) => {
    const { byPolicy, byScenario } = value([book[0]], 128, 256, { drawSize });
    const net = byScenario.claims.map((claims, s) => claims - byScenario.riderFees[s]);
    const draws = Array.from({ length: 256 / drawSize }, (_, d) =>
      sum(net.slice(d * drawSize, (d + 1) * drawSize)),
    );
    expect(byPolicy.squares[0] / sum(draws.map((draw) => draw * draw))).toBeCloseTo(1, 13);
  });

  it('refuses a tile that is not whole draws', () => {
    expect(() => value([book[0]], 0, 6, { drawSize: 3 })).toThrow('a power of two');
    expect(() => value([book[0]], 2, 8, { drawSize: 4 })).toThrow('not whole draws of 4');
    expect(() => value([book[0]], 0, 6, { drawSize: 4 })).toThrow('not whole draws of 4');
  });

  it('values nothing as nothing', () => {
    expect([...value([], 0, 2).byScenario.claims]).toEqual([0, 0]);
    expect([...value(book.slice(0, 2), 0, 0).byPolicy.claims]).toEqual([0, 0]);
  });

  it('names the policy and scenario that fail, and leaves nothing behind for the next tile', () => {
    const policies = Array.from({ length: 300 }, (_, i) =>
      policyWith({ id: `P${i}`, termMonths: i === 290 ? 12 : 6 }),
    );
    const broken = (first, count, months) => {
      const set = scenarios(first, count, months);
      if (first === 128) set.deflators[11 * (months + 1) + 9] = NaN;
      return set;
    };
    const before = value(policies, 64, 100);
    expect(() => value(policies, 64, 100, { scenarios: broken })).toThrow(/policy "P290" .* scenario 140:/);
    expect(value(policies, 64, 100)).toEqual(before);
  });

  it('refuses what would take it outside its memory', () => {
    expect(() => value([policyWith({ termMonths: MAX_TERM_MONTHS + 1 })], 0, 1)).toThrow(InputError);
    expect(() => value([policyWith()], 0, 1, { groups: { count: 2, of: [2] } })).toThrow(
      'group 2, of 2 groups',
    );
    const tile = {
      policies: [policyWith()],
      scenarios: () => onePath(12),
      firstScenario: 0,
      scenarioCount: 2,
    };
    expect(() => valueTile(tile, basisWith())).toThrow('needs 2 scenarios, but the set has 1');
  });
});
