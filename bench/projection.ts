import type { ScenarioSet, ScenarioSource } from '#market';
import { CASH_FLOWS, type CashFlow, projectPolicy, type TileSums, valueTile } from '#projection';
import { type Benchmark, printTable, timed } from './benchmark.js';
import { mixedBook, threeFundRatchets, type Workload } from './workloads.js';

const POLICIES = 4096;
const SCENARIOS = 512;
/** The plain projection values every policy in the first few scenarios only. */
const PLAIN_SCENARIOS = 16;
const TOLERANCE = 1e-10;

/** Serves scenarios that are already made, so that neither side is timed making them. */
function stored({ months, deflators, levels }: ScenarioSet): ScenarioSource {
  return (first, count) => {
    const range = (series: Float64Array) =>
      series.subarray(first * (months + 1), (first + count) * (months + 1));
    return { count, months, deflators: range(deflators), levels: levels.map(range) };
  };
}

function plainTotals({ policies, basis }: Workload, scenarios: ScenarioSet): Record<CashFlow, number>[] {
  return Array.from({ length: PLAIN_SCENARIOS }, (_, scenario) => {
    const totals = { claims: 0, riderFees: 0, baseFees: 0, expenses: 0 };
    for (const policy of policies) {
      const values = projectPolicy(policy, basis, scenarios, scenario);
      for (const flow of CASH_FLOWS) totals[flow] += values[flow];
    }
    return totals;
  });
}

const worstDifference = (plain: Record<CashFlow, number>[], { byScenario }: TileSums): number =>
  Math.max(
    ...plain.flatMap((totals, s) =>
      CASH_FLOWS.map((flow) => Math.abs(byScenario[flow][s] / totals[flow] - 1)),
    ),
  );

function measure(workload: Workload): { row: string[]; failures: string[] } {
  const { name, policies, basis } = workload;
  const policyMonths = policies.reduce((sum, { termMonths }) => sum + termMonths, 0);
  const horizon = Math.max(...policies.map(({ termMonths }) => termMonths));
  const scenarios = workload.scenarios(0, SCENARIOS, horizon);
  const tile = { policies, scenarios: stored(scenarios), firstScenario: 0, scenarioCount: SCENARIOS };

  const kernel = timed(() => valueTile(tile, basis));
  const whole = timed(() => valueTile({ ...tile, scenarios: workload.scenarios }, basis), 2);
  const plain = timed(() => plainTotals(workload, scenarios));
  const kernelRate = (policyMonths * SCENARIOS) / kernel.seconds;
  const plainRate = (policyMonths * PLAIN_SCENARIOS) / plain.seconds;
  const difference = worstDifference(plain.result, kernel.result);

  const millions = (rate: number): string => (rate / 1e6).toFixed(0);
  return {
    row: [
      name,
      millions(plainRate),
      millions(kernelRate),
      `${(kernelRate / plainRate).toFixed(1)}×`,
      millions((policyMonths * SCENARIOS) / whole.seconds),
      difference.toExponential(0),
    ],
    failures:
      difference <= TOLERANCE ? [] : [`${name}: the kernel and the plain projection differ by ${difference}`],
  };
}

export const projection: Benchmark = {
  name: 'projection',
  description: `millions of policy-scenario-months a second on one core, ${POLICIES} policies × ${SCENARIOS} scenarios`,
  run() {
    const workloads = [
      mixedBook(POLICIES, 'static'),
      mixedBook(POLICIES, 'dynamic'),
      threeFundRatchets(POLICIES),
    ];
    const results = workloads.map(measure);
    printTable([
      ['Book', 'Plain', 'Kernel', 'Ratio', 'With scenarios', 'Difference'],
      ...results.map(({ row }) => row),
    ]);
    return results.flatMap(({ failures }) => failures);
  },
};
