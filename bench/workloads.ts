// Made-up books, with their bases and scenarios, for benchmarks to share.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  createMarket,
  type Curve,
  flatCurve,
  type ScenarioSet,
  type ScenarioSource,
  simulatedScenarios,
} from '#market';
import {
  type AssumptionBasis,
  createAssumptions,
  type Policy,
  POLICY_DEFAULTS,
  SYNTHETIC_MARKET,
  syntheticBook,
} from '#policy';
import { productOf } from '#product';
import type { ProjectionBasis } from '#projection';
import { timed } from './benchmark.js';

export interface Workload {
  readonly name: string;
  readonly policies: readonly Policy[];
  readonly assumptions: AssumptionBasis;
  readonly basis: ProjectionBasis;
  readonly scenarios: ScenarioSource;
}

const RATE = 0.03;
export const TENORS = [1, 2, 3, 5, 10, 15, 20, 30];
export const MAKEHAM = { makeham: { a: 9.5666e-4, b: 5.162e-5, c: 1.09369 } };
const STATIC_LAPSE = { rate: 0.05 };
const DYNAMIC_LAPSE = { rate: 0.05, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } };

/** The synthetic market's scenarios, always from the same random numbers. */
export function scenariosOn(curve: Curve, addedVolatility = 0): ScenarioSource {
  return simulatedScenarios({
    seed: 'bench',
    curve,
    indices: SYNTHETIC_MARKET.indices.map(({ name, sigma }) => ({
      name,
      model: { type: 'black-scholes', sigma: sigma + addedVolatility },
    })),
    correlation: SYNTHETIC_MARKET.correlation,
  });
}

/** The workload with its curve raised by `rise` at every term. */
export function withRates(base: Workload, rise: number): Workload {
  const curve = flatCurve(RATE + rise);
  const market = { curve, fund: (name: string | null) => base.basis.market.fund(name) };
  return { ...base, basis: { ...base.basis, market }, scenarios: scenariosOn(curve) };
}

/** The workload after each index is multiplied by its factor. */
export function withIndices(base: Workload, factors: readonly number[]): Workload {
  const policies = base.policies.map((policy) => ({
    ...policy,
    holdings: policy.holdings.map((held) => {
      const { weights } = base.basis.market.fund(held.fund);
      return {
        ...held,
        value: held.value * weights.reduce((sum, weight, i) => sum + weight * factors[i], 0),
      };
    }),
  }));
  return { ...base, policies };
}

export const horizonOf = ({ policies }: Workload): number =>
  policies.reduce((longest, { termMonths }) => Math.max(longest, termMonths), 0);

function workload(name: string, policies: Policy[], lapse: AssumptionBasis['lapse']): Workload {
  const { indices, funds } = SYNTHETIC_MARKET;
  const curve = flatCurve(RATE);
  const market = createMarket({ curve, indices: indices.map(({ name }) => name), funds });
  const assumptions = { mortality: MAKEHAM, lapse, expenses: { perPolicy: 60, inflation: 0.03 } };
  const shared = createAssumptions(assumptions);
  // Objects built by spreading each get a layout of their own in V8, which would slow whatever reads them.
  return {
    name,
    policies: structuredClone(policies),
    assumptions,
    basis: { market, assumptionsFor: () => shared },
    scenarios: scenariosOn(curve),
  };
}

/** The synthetic book: 19 products, each policy in one to ten funds. */
export function mixedBook(count: number, lapses: 'static' | 'dynamic'): Workload {
  const policies = [...syntheticBook({ count, seed: 'bench' })];
  return workload(
    `19 products, ${lapses} lapses`,
    policies,
    lapses === 'static' ? STATIC_LAPSE : DYNAMIC_LAPSE,
  );
}

/** Twenty-year ratchet death guarantees on three funds, with dynamic lapses. */
export function threeFundRatchets(count: number): Workload {
  const policies = Array.from({ length: count }, (_, i): Policy => ({
    ...POLICY_DEFAULTS,
    id: `R${i + 1}`,
    sex: i % 2 === 0 ? 'M' : 'F',
    ageMonths: 480 + (i % 300),
    termMonths: 240,
    durationMonths: i % 120,
    holdings: [
      { fund: '1', value: 50_000 + 10 * i },
      { fund: '3', value: 30_000 },
      { fund: '4', value: 20_000 },
    ],
    baseFee: 0.02,
    riderFee: 0.0035,
    deathBase: 110_000,
    deathRule: 'ratchet',
  }));
  return workload('3 funds, ratchet, dynamic lapses', policies, DYNAMIC_LAPSE);
}

/** The same policies as regular-premium endowments. */
export function threeFundEndowments(count: number): Workload {
  const { policies, basis, ...ratchets } = threeFundRatchets(count);
  const file = join(import.meta.dirname, '../../examples/endowment/endowment.yaml');
  const contract = { product: productOf({ file, text: readFileSync(file, 'utf8') }) };
  return {
    ...ratchets,
    name: '3 funds, regular premiums, dynamic lapses',
    policies: policies.map((policy) => ({ ...policy, terms: { premium: 800, guaranteed: 95_000 } })),
    basis: { ...basis, contractFor: () => contract },
  };
}

/** Serves scenarios that are already made, so that the kernel is timed alone. */
export function stored({
  months,
  deflators,
  levels,
  rates,
  volatilityTangents,
}: ScenarioSet): ScenarioSource {
  return (first, count) => {
    const range = (series: Float64Array) =>
      series.subarray(first * (months + 1), (first + count) * (months + 1));
    return {
      count,
      months,
      deflators: range(deflators),
      levels: levels.map(range),
      rates: rates && { state: range(rates.state), bond: (month, years) => rates.bond(month, years) },
      volatilityTangents: volatilityTangents?.map((series) => series && range(series)),
    };
  };
}

/**
 * The mean processor time of each piece of work, after a round in which it is compiled. They take turns, so that a
 * busy spell falls on all alike. The least would distort their ratios, since short work fits into a quiet spell.
 */
export function timedInTurn(works: readonly (() => unknown)[], rounds = 4): number[] {
  for (const work of works) work();
  const means = works.map(() => 0);
  for (let round = 0; round < rounds; round++) {
    works.forEach((work, i) => (means[i] += timed(work, 1).seconds / rounds));
  }
  return means;
}
