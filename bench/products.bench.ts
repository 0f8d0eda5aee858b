import { createMarket, flatCurve } from '#market';
import {
  ageInMonths,
  type Policy,
  POLICY_DEFAULTS,
  SYNTHETIC_MARKET,
  SYNTHETIC_TERMS,
  syntheticProducts,
  syntheticRows,
} from '#policy';
import { entriesOf, productOf, shippedSource } from '#product';
import { type Contract, monthsProjected, valueTile } from '#projection';
import { type Benchmark, median, printTable, ratios, sized, timed } from './benchmark.js';
import { allKernels } from './kernels.js';
import { horizonOf, mixedBook, stored } from './workloads.js';

const [POLICIES, SCENARIOS, ROUNDS] = [sized('policies', 128), sized('scenarios', 512), sized('rounds', 3)];

function policiesOf(product: string): Policy[] {
  const funds = Object.keys(SYNTHETIC_MARKET.funds);
  const { rows } = syntheticRows({ count: POLICIES, seed: 'bench', products: [product], funds });
  return Array.from(rows, (row) => ({
    ...POLICY_DEFAULTS,
    id: String(row.policy_id),
    sex: row.sex === 'F' ? 'F' : 'M',
    ageMonths: ageInMonths(Number(row.age)),
    termMonths: Number(row.term_months),
    durationMonths: Number(row.duration_months),
    holdings: Object.entries(row).flatMap(([column, value]) =>
      column.startsWith('fund_') ? { fund: column.slice('fund_'.length), value: Number(value) } : [],
    ),
    terms: row,
  }));
}

function contractOf(name: string): Contract {
  const { parameters, tables = {} } = SYNTHETIC_TERMS[name] ?? {};
  const entries = Object.entries(tables).map(([table, { values }]) => [table, entriesOf(values)] as const);
  return { product: productOf({ ...shippedSource(name), tables: Object.fromEntries(entries) }), parameters };
}

const products: Benchmark = {
  name: 'products',
  description: `millions of policy-scenario-months a second on one core, with named flows; ${POLICIES} synthetic policies × ${SCENARIOS} scenarios`,
  run() {
    const kernels = allKernels();
    const usual = mixedBook(0, 'dynamic');
    const { indices, funds } = SYNTHETIC_MARKET;
    const market = createMarket({
      curve: flatCurve(0.03),
      indices: indices.map(({ name }) => name),
      funds: { ...funds, equity: funds[1], cash: funds[5] },
    });
    const failures: string[] = [];
    const rows = syntheticProducts(['all']).map((name) => {
      const [policies, contract] = [policiesOf(name), contractOf(name)];
      const { elections, flows } = contract.product;
      const never = {
        ...contract,
        elections: new Map([...elections.keys()].map((key) => [key, { factor: 0 }])),
      };
      const basisOf = (each: Contract) => ({ ...usual.basis, market, contractFor: () => each });
      const scenarios = stored(usual.scenarios(0, SCENARIOS, horizonOf({ ...usual, policies })));
      const tile = {
        policies,
        scenarios,
        firstScenario: 0,
        scenarioCount: SCENARIOS,
        flows: flows.map((flow) => flow.name),
      };
      const time = (kernel: (typeof kernels)[number], each: Contract) =>
        timed(() => kernel.run(() => valueTile(tile, basisOf(each))), 1);

      const firsts = kernels.map((kernel) => time(kernel, contract).result.byScenario.baseFees.join());
      if (new Set(firsts).size > 1) failures.push(`${name}: the kernels' bits differ`);
      const rounds = Array.from({ length: ROUNDS }, () => [
        ...kernels.map((kernel) => time(kernel, contract).seconds),
        elections.size > 0 ? time(kernels[kernels.length - 1], never).seconds : NaN,
      ]);
      const secondsOf = (place: number): number[] => rounds.map((round) => round[place]);
      const total = (months: (policy: Policy) => number): number =>
        policies.reduce((sum, policy) => sum + months(policy), 0);
      const months = total(({ termMonths }) => termMonths);
      return [
        name,
        ...kernels.map((_, k) => ((months * SCENARIOS) / median(secondsOf(k)) / 1e6).toFixed(0)),
        ...(elections.size === 0
          ? []
          : [
              (total((policy) => monthsProjected(policy, basisOf(contract))) / months).toFixed(1),
              median(ratios(secondsOf(kernels.length - 1), secondsOf(kernels.length))).toFixed(1),
            ]),
      ];
    });
    printTable([['Product', ...kernels.map(({ name }) => name), 'Elections: × months', '× time'], ...rows]);
    return failures;
  },
};

export default products;
