// Made-up books, with their bases and scenarios, for benchmarks to share.
import { createMarket, flatCurve, type ScenarioSet, type ScenarioSource, simulatedScenarios } from '#market';
import {
  type AssumptionBasis,
  createAssumptions,
  type Policy,
  POLICY_DEFAULTS,
  SYNTHETIC_MARKET,
  syntheticBook,
} from '#policy';
import type { ProjectionBasis } from '#projection';

export interface Workload {
  readonly name: string;
  readonly policies: readonly Policy[];
  readonly basis: ProjectionBasis;
  readonly scenarios: ScenarioSource;
}

const STATIC_LAPSE = { rate: 0.05 };
const DYNAMIC_LAPSE = { rate: 0.05, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } };

function workload(name: string, policies: Policy[], lapse: AssumptionBasis['lapse']): Workload {
  const { indices, correlation, funds } = SYNTHETIC_MARKET;
  const curve = flatCurve(0.03);
  const market = createMarket({ curve, indices: indices.map(({ name }) => name), funds });
  const assumptions = createAssumptions({
    mortality: { makeham: { a: 9.5666e-4, b: 5.162e-5, c: 1.09369 } },
    lapse,
    expenses: { perPolicy: 60, inflation: 0.03 },
  });
  const scenarios = simulatedScenarios({
    seed: 'bench',
    curve,
    indices: indices.map(({ name, sigma }) => ({ name, model: { type: 'black-scholes', sigma } })),
    correlation,
  });
  // Objects built by spreading each get a layout of their own in V8, which would slow the plain projection unfairly.
  return {
    name,
    policies: structuredClone(policies),
    basis: { market, assumptionsFor: () => assumptions },
    scenarios,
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
