import { type FigureSums, type Tile, valueTile } from '#projection';
import { type Benchmark, printTable } from './benchmark.js';
import {
  horizonOf,
  mixedBook,
  scenariosOn,
  stored,
  TENORS,
  timedInTurn,
  withIndices,
  withRates,
  type Workload,
} from './workloads.js';
import { runInTurn, specOf, withStaticLapses } from './whole-run.js';

const POLICIES = 2048;
const SCENARIOS = 256;
const STEP = 1e-7;
const TOLERANCE = 1e-5;

const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** Compares the sum of each kind of Greek with a central difference in which all its factors move together. */
function check(workload: Workload, tile: Tile): string[] {
  const few = { firstScenario: 0, scenarioCount: 8 };
  const { greeks } = valueTile({ ...tile, ...few, greeks: { tenors: TENORS, gamma: false } }, workload.basis);
  const value = ({ policies, scenarios, basis }: Workload): number => {
    const { byScenario } = valueTile({ policies, scenarios, ...few }, basis);
    return total(byScenario.claims) - total(byScenario.riderFees);
  };
  const { market } = workload.basis;
  const bumps: [string, readonly FigureSums[] | undefined, (step: number) => Workload][] = [
    [
      'delta',
      greeks?.delta,
      (step) =>
        withIndices(
          workload,
          market.fund(null).weights.map(() => Math.exp(step)),
        ),
    ],
    ['vega', greeks?.vega, (step) => ({ ...workload, scenarios: scenariosOn(market.curve, step) })],
    ['rho', greeks?.rho, (step) => withRates(workload, step)],
  ];
  return bumps.flatMap(([name, figures = [], bumped]) => {
    const adjoint = figures.reduce((sum, { byScenario }) => sum + total(byScenario), 0);
    const difference = (value(bumped(STEP)) - value(bumped(-STEP))) / (2 * STEP);
    if (Math.abs(adjoint / difference - 1) <= TOLERANCE) return [];
    return [`${workload.name}: ${name} is ${adjoint}, but its central difference is ${difference}`];
  });
}

function measure(workload: Workload): { row: string[]; failures: string[] } {
  const { name, policies, basis } = workload;
  const set = workload.scenarios(0, SCENARIOS, horizonOf(workload), { volatilityTangents: true });
  const tile = { policies, scenarios: stored(set), firstScenario: 0, scenarioCount: SCENARIOS };
  const requests: Partial<Tile>[] = [
    {},
    { greeks: { tenors: TENORS, gamma: false } },
    { greeks: { tenors: TENORS, gamma: true } },
    { yearly: true },
  ];
  const [plain, ...others] = timedInTurn(
    requests.map((more) => () => valueTile({ ...tile, ...more }, basis)),
  );
  return {
    row: [name, plain.toFixed(2), ...others.map((seconds) => (seconds / plain).toFixed(2))],
    failures: check(workload, tile),
  };
}

/** As the capital benchmark measures an SCR. */
async function wholeRuns(): Promise<string[]> {
  const dynamic = specOf('valuation', POLICIES, 2 * SCENARIOS);
  const costs: string[] = [];
  for (const spec of [withStaticLapses(dynamic), dynamic]) {
    const [{ seconds: plain }, { seconds: greeks }] = await runInTurn(
      [spec, { ...spec, greeks: { tenors: TENORS, gamma: false } }],
      POLICIES,
    );
    costs.push((greeks / plain).toFixed(2));
  }
  return costs;
}

const greeks: Benchmark = {
  name: 'greeks',
  description: `cost in plain valuations, the value included, of ${POLICIES} policies × ${SCENARIOS} stored scenarios`,
  async run() {
    const results = [mixedBook(POLICIES, 'static'), mixedBook(POLICIES, 'dynamic')].map(measure);
    const whole = await wholeRuns();
    printTable([
      [
        'Book',
        'Seconds',
        '5 deltas, 5 vegas, 8 rhos',
        'And 5 gammas',
        'Yearly cash flows',
        `First order, whole run × ${2 * SCENARIOS}`,
      ],
      ...results.map(({ row }, i) => [...row, whole[i]]),
    ]);
    return results.flatMap(({ failures }) => failures);
  },
};

export default greeks;
