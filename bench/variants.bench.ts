import { type AssumptionBasis, type Assumptions, createAssumptions } from '#policy';
import { CASH_FLOWS, type Tile, valueTile, type Variant } from '#projection';
import { type Benchmark, printTable } from './benchmark.js';
import {
  horizonOf,
  MAKEHAM,
  mixedBook,
  stored,
  timedInTurn,
  withIndices,
  withRates,
  type Workload,
} from './workloads.js';

const POLICIES = 2048;
const SCENARIOS = 256;
const TOLERANCE = 1e-10;

/** A shock as a variant, and as a valuation of its own. */
interface Stress {
  readonly variant: Variant;
  readonly alone: Workload;
}

/** Stresses of the size and kind of the standard formula's. */
function stressesOf(base: Workload): Record<'life' | 'lapse' | 'market' | 'more', Stress[]> {
  const usual = base.basis.assumptionsFor(base.policies[0]);
  const changed = (change: Partial<Assumptions>): Stress => {
    const assumptions = { ...usual, ...change };
    const assumptionsFor = () => assumptions;
    return { variant: { assumptionsFor }, alone: { ...base, basis: { ...base.basis, assumptionsFor } } };
  };
  const made = (change: Partial<AssumptionBasis>) => createAssumptions({ ...base.assumptions, ...change });
  const catastrophe: Assumptions['mortality'] = {
    yearlySurvival: (life, month) => usual.mortality.yearlySurvival(life, month),
    monthlyRates(life, months) {
      const rates = usual.mortality.monthlyRates(life, months).slice();
      for (let month = 0; month < Math.min(12, months); month++) rates[month] += 0.0015 / 12;
      return rates;
    },
  };
  const indices = (indexFactors: number[]): Stress => ({
    variant: { indexFactors },
    alone: withIndices(base, indexFactors),
  });
  const rates = (rise: number): Stress => {
    const alone = withRates(base, rise);
    return { variant: { curve: alone.basis.market.curve }, alone };
  };
  return {
    life: [
      ...[1.15, 0.8].map((multiplier) =>
        changed({ mortality: made({ mortality: { ...MAKEHAM, multiplier } }).mortality }),
      ),
      changed({ mortality: catastrophe }),
      changed({ expenses: made({ expenses: { perPolicy: 66, inflation: 0.04 } }).expenses }),
    ],
    lapse: [0.075, 0.025].map((rate) =>
      changed({ lapse: made({ lapse: { ...base.assumptions.lapse, rate } }).lapse }),
    ),
    market: [rates(0.01), rates(-0.01), indices([0.61, 0.61, 0.61, 1, 1])],
    more: [indices([1, 0.51, 1, 1, 1]), indices([1, 1, 0.75, 1, 1])],
  };
}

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
