import { shippedProduct, STANDARD } from '#product';
import { CASH_FLOWS, type Tile, type TileSums, valueTile } from '#projection';
import { type Benchmark, printTable, ratios, sized, timed, withRange } from './benchmark.js';
import { allKernels } from './kernels.js';
import { fromRelease, RELEASE } from './release.js';
import { stressesOf } from './stresses.js';
import { horizonOf, mixedBook, stored, TENORS, type Workload } from './workloads.js';

const [POLICIES, SCENARIOS, ROUNDS] = [sized('policies', 2048), sized('scenarios', 1024), sized('rounds', 5)];
const TOLERANCE = 1e-10;

function requestsOf(workload: Workload): Record<string, Partial<Tile>> {
  const flows = shippedProduct(STANDARD).flows.map(({ name }) => name);
  const stresses = Object.values(stressesOf(workload)).flat();
  return {
    'The four totals': {},
    'A valuation, with its named flows': { flows },
    'With first-order Greeks': { flows, greeks: { tenors: TENORS, gamma: false } },
    "With an SCR's eleven shocks": { flows, variants: stresses.map(({ variant }) => variant) },
  };
}

/** The book's figures in one scenario. */
const figuresOf = ({ byScenario, greeks, variants = [] }: TileSums): number[] => [
  ...[{ byScenario }, ...variants].flatMap((sums) => CASH_FLOWS.map((flow) => sums.byScenario[flow][0])),
  ...Object.values(greeks ?? {}).flatMap((each) => each.map((greek) => greek.byScenario[0])),
];

const release: Benchmark = {
  name: 'release',
  description: `each kernel against that of release ${RELEASE.version}: 19 products with dynamic lapses, ${POLICIES} policies × ${SCENARIOS} scenarios`,
  async run() {
    const released = await fromRelease<{ valueTile: typeof valueTile }>('libs/projection/src/index.js');
    const workload = mixedBook(POLICIES, 'dynamic');
    const { policies, basis } = workload;
    const scenarios = stored(
      workload.scenarios(0, SCENARIOS, horizonOf(workload), { volatilityTangents: true }),
    );
    const engines = [
      { name: 'release', value: (tile: Tile) => released.valueTile(tile, basis) },
      ...allKernels().map((kernel) => ({
        name: kernel.name,
        value: (tile: Tile) => kernel.run(() => valueTile(tile, basis)),
      })),
    ];
    const requests = Object.entries(requestsOf(workload)).map(([name, more]) => ({
      name,
      tile: { policies, scenarios, firstScenario: 0, scenarioCount: SCENARIOS, ...more },
      seconds: engines.map((): number[] => []),
    }));

    const failures = requests.flatMap(({ name, tile }) => {
      const [expected, portable, ...natives] = engines.map(({ value }) => figuresOf(value(tile)));
      const size = Math.max(...expected.map(Math.abs));
      return [
        ...(portable.every((figure, i) => Math.abs(figure - expected[i]) <= TOLERANCE * size)
          ? []
          : [`${name}: differs from the release`]),
        ...(natives.every((native) => native.every((figure, i) => figure === portable[i]))
          ? []
          : [`${name}: the kernels' bits differ`]),
      ];
    });
    for (let round = 0; round < ROUNDS; round++) {
      for (const { tile, seconds } of requests)
        engines.forEach(({ value }, i) => seconds[i].push(timed(() => value(tile), 1).seconds));
    }

    const millions = (policies.reduce((sum, { termMonths }) => sum + termMonths, 0) * SCENARIOS) / 1e6;
    const [, valuation, ...dearer] = requests;
    const names = engines.map(({ name }) => name);
    printTable([
      ['Millions of policy-scenario-months a second', ...names],
      [
        valuation.name,
        ...valuation.seconds.map((own) =>
          withRange(
            own.map((seconds) => millions / seconds),
            0,
          ),
        ),
      ],
      ["Speed against the release's"],
      ...requests.map(({ name, seconds }) => [
        name,
        '',
        ...seconds.slice(1).map((own) => withRange(ratios(seconds[0], own), 2)),
      ]),
      ['Cost in valuations'],
      ...dearer.map(({ name, seconds }) => [
        name,
        ...seconds.map((own, i) => withRange(ratios(own, valuation.seconds[i]), 1)),
      ]),
    ]);
    return failures;
  },
};

export default release;
