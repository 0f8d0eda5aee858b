import type { ScenarioSet } from '#market';
import { CASH_FLOWS, valueTile } from '#projection';
import { type BaselineResult, valueByProgram } from './baselines/three-funds.js';
import { tightLoop } from './baselines/tight-loop.js';
import { available, cProgram, numpyProgram, type Program } from './baselines/tools.js';
import { type Benchmark, median, printTable, ratios, sized, timed, withRange } from './benchmark.js';
import { allKernels, type Kernel } from './kernels.js';
import { horizonOf, stored, threeFundEndowments, threeFundRatchets, type Workload } from './workloads.js';

const POLICIES = 2048;
const SCENARIOS = 1024;
const ROUNDS = sized('rounds', 5);
const TOLERANCE = 1e-10;

/** A slow baseline values the book in the first few scenarios only. */
interface Baseline {
  readonly name: string;
  value(workload: Workload, set: ScenarioSet): BaselineResult;
}

const inTypeScript = (name: string, scenarios: number, totals: typeof tightLoop): Baseline => ({
  name,
  value({ policies, basis }, set) {
    const { seconds, result } = timed(() =>
      Array.from({ length: scenarios }, (_, s) => totals(policies, basis, set, s)),
    );
    return { seconds, totals: result };
  },
});

const ifInstalled = (name: string, scenarios: number, program: Program): Baseline[] =>
  available(name, program)
    ? [{ name, value: (workload, set) => valueByProgram(program, workload, set, scenarios) }]
    : [];

function compare(
  workload: Workload,
  kernels: readonly Kernel[],
  baselines: readonly Baseline[],
): { row: string[]; difference: number }[] {
  const { name, policies, basis } = workload;
  const policyMonths = policies.reduce((sum, { termMonths }) => sum + termMonths, 0);
  const millionsASecond = (scenarios: number, seconds: number) => (policyMonths * scenarios) / seconds / 1e6;
  const set = workload.scenarios(0, SCENARIOS, horizonOf(workload));
  const tile = { policies, scenarios: stored(set), firstScenario: 0, scenarioCount: SCENARIOS };

  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: kernels.map((kernel) => timed(() => kernel.run(() => valueTile(tile, basis)), 2)),
    others: baselines.map((baseline) => baseline.value(workload, set)),
  }));
  const kernelRates = kernels.map((_, k) =>
    rounds.map(({ ours }) => millionsASecond(SCENARIOS, ours[k].seconds)),
  );
  const [{ ours, others }] = rounds;

  return baselines.map((baseline, b) => {
    const rates = rounds.map(({ others }) => millionsASecond(others[b].totals.length, others[b].seconds));
    const difference = Math.max(
      ...others[b].totals.flatMap((totals, s) =>
        ours.flatMap(({ result }) =>
          CASH_FLOWS.map((flow) => Math.abs(result.byScenario[flow][s] / totals[flow] - 1)),
        ),
      ),
    );
    const row = [
      `${name}: ${baseline.name}`,
      median(rates).toFixed(1),
      ...kernelRates.map((own) => `${median(own).toFixed(0)}: ${withRange(ratios(own, rates), 2)}`),
      difference.toExponential(0),
    ];
    return { row, difference };
  });
}

const projection: Benchmark = {
  name: 'projection',
  description: `millions of policy-scenario-months a second on one core, and the ratio to a baseline; the four totals of ${POLICIES} policies × ${SCENARIOS} scenarios`,
  run() {
    const kernels = allKernels();
    const results = [
      ...compare(threeFundRatchets(POLICIES), kernels, [
        ...ifInstalled('C', SCENARIOS, cProgram('ratchets.c')),
        ...ifInstalled('NumPy', 256, numpyProgram('ratchets.py')),
        inTypeScript('tight loop', 32, tightLoop),
      ]),
      ...compare(
        threeFundEndowments(POLICIES),
        kernels,
        ifInstalled('C', SCENARIOS, cProgram('endowments.c')),
      ),
    ];
    printTable([
      ['Book: baseline', 'Baseline', ...kernels.map(({ name }) => name), 'Difference'],
      ...results.map(({ row }) => row),
    ]);
    return results
      .filter(({ difference }) => !(difference <= TOLERANCE))
      .map(({ row, difference }) => `${row[0]} differs from the kernel by ${difference}`);
  },
};

export default projection;
