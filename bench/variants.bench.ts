import { CASH_FLOWS, type Tile, valueTile, type Variant } from '#projection';
import { type Benchmark, printTable } from './benchmark.js';
import { type Stress, stressesOf } from './stresses.js';
import { horizonOf, mixedBook, stored, timedInTurn, type Workload } from './workloads.js';

const POLICIES = 2048;
const SCENARIOS = 256;
const TOLERANCE = 1e-10;

function check(base: Workload, stresses: readonly Stress[]): string[] {
  const value = ({ policies, scenarios, basis }: Workload, variants?: Variant[]) =>
    valueTile({ policies, scenarios, firstScenario: 0, scenarioCount: 2, variants }, basis);
  const shared =
    value(
      base,
      stresses.map(({ variant }) => variant),
    ).variants ?? [];
  return stresses.flatMap(({ alone }, i) => {
    const { byScenario } = value(alone);
    return CASH_FLOWS.filter(
      (flow) => !(Math.abs(shared[i].byScenario[flow][1] / byScenario[flow][1] - 1) <= TOLERANCE),
    ).map((flow) => `${base.name}: the ${flow} of stress ${i + 1} differ from a separate valuation's`);
  });
}

function measure(base: Workload): { costs: string[][]; failures: string[] } {
  const { life, lapse, market, more } = stressesOf(base);
  const scr = [...life, ...lapse, ...market];
  const months = horizonOf(base);
  const scenarios = stored(base.scenarios(0, SCENARIOS, months));
  const tile: Tile = { policies: base.policies, scenarios, firstScenario: 0, scenarioCount: SCENARIOS };
  const sets = [[], life, [...life, ...lapse], scr, [...scr, ...more]];
  const [making, plain, ...others] = timedInTurn(
    [
      () => base.scenarios(0, SCENARIOS, months),
      ...sets.map(
        (set) => () => valueTile({ ...tile, variants: set.map(({ variant }) => variant) }, base.basis),
      ),
    ],
    3,
  );
  return {
    costs: others.map((seconds) =>
      [seconds / plain, (seconds + making) / (plain + making)].map((cost) => cost.toFixed(2)),
    ),
    failures: check(base, [...scr, ...more]),
  };
}

const SETS = [
  'Base, mortality, longevity, catastrophe, expense',
  'and lapse up and down',
  'and rates up and down, and equity: an SCR',
  'and two more falls in indices',
];

const variants: Benchmark = {
  name: 'variants',
  description: `cost of sets of stresses in base valuations, 19 products, ${POLICIES} policies × ${SCENARIOS} scenarios`,
  run() {
    const results = [mixedBook(POLICIES, 'static'), mixedBook(POLICIES, 'dynamic')].map(measure);
    printTable([
      ['Set', 'Static lapses', 'With scenarios', 'Dynamic lapses', 'With scenarios'],
      ...SETS.map((name, i) => [name, ...results.flatMap(({ costs }) => costs[i])]),
    ]);
    return results.flatMap(({ failures }) => failures);
  },
};

export default variants;
