import type { StrategyFigures } from '#runs';
import { count, roundingOf, runExample, samplingError, type Strategies } from './hedging-example.js';
import type { Comparison, Study, Table } from './study.js';

const [PRINTED_PATHS, RECOMPUTED_PATHS] = [20_000, 200_000];

/** The initial cost, deviation, VaR and CTE. */
type Figures = readonly (number | undefined)[];
type Case = readonly [strategy: keyof typeof STRATEGIES, printed: Figures, recomputed?: Figures];

const minimising = (rebalancesPerYear: number, instruments = 'underlying') => ({
  type: 'local-risk-minimisation',
  rebalancesPerYear,
  instruments,
});
const delta = (rebalancesPerYear: number, anniversaryDelta = 'after-ratchet') => ({
  type: 'delta',
  rebalancesPerYear,
  anniversaryDelta,
});

const STRATEGIES = {
  'risk minimising, yearly': minimising(1),
  'risk minimising, monthly': minimising(12),
  'risk minimising, fortnightly': minimising(26),
  'two options': minimising(1, 'two-options'),
  'six options': minimising(1, 'six-options'),
  'delta, yearly': delta(1),
  'delta, monthly': delta(12),
  'delta before the ratchet, yearly': delta(1, 'before-ratchet'),
  'delta before the ratchet, monthly': delta(12, 'before-ratchet'),
  'delta before the ratchet, fortnightly': delta(26, 'before-ratchet'),
};

const merton = (sigma: number, lambda: number, jumpMean: number, riskAversion = 1) => ({
  type: 'merton',
  sigma,
  lambda,
  jumpMean,
  jumpSd: 0.15,
  measure: { riskAversion },
});
const DELTA_REASON =
  'On an anniversary the paper holds the delta from before the ratchet. The delta from after it leaves a smaller deviation, and is the default.';
const GRID_REASON =
  'Six options hedge better than in the paper. A separate recomputation on a fine grid agrees with ours.';

const TABLES: readonly {
  title: string;
  basis: string;
  rate: number;
  model: object;
  reason: string;
  cases: Case[];
}[] = [
  {
    title: 'Table 1: the index, under Black-Scholes',
    basis: 'σ 0.2, r 5%.',
    rate: 0.05,
    model: { type: 'black-scholes', sigma: 0.2 },
    reason: `${DELTA_REASON} The fortnightly VaR is printed as 9, and is 8.6 in a separate recomputation.`,
    cases: [
      ['risk minimising, yearly', [18.1, 24, 40.7, 63.9], [18.13, 24.5, 40.6, 65.3]],
      ['risk minimising, monthly', [19.8, 7.96, 12.5, 19.5], [19.83, 8.02, 12.6, 19.6]],
      ['risk minimising, fortnightly', [19.9, 5.62, 9, 13.8], [19.92, 5.52, 8.6, 13.3]],
      ['delta, yearly', [20, 36.2, 45, 73.9], [20, 27.4, 50.1, 82.2]],
      ['delta, monthly', [20, 11.4, 16.6, 26.4], [20, 8.08, 13.2, 20.5]],
      ['delta before the ratchet, yearly', [20, 36.2, 45, 73.9], [20, 36.5]],
      ['delta before the ratchet, monthly', [20, 11.4, 16.6, 26.4], [20, 11.6]],
      ['delta before the ratchet, fortnightly', [20, 7.98, 12.1, 18.9]],
    ],
  },
  {
    title: 'Table 2: the index, under Merton',
    basis: 'σ 0.15, λ 0.2, log jumps −0.3 ± 0.15, r 5%.',
    rate: 0.05,
    model: merton(0.15, 0.2, -0.3),
    reason: DELTA_REASON,
    cases: [
      ['risk minimising, yearly', [22.7, 28.5, 49.9, 77.8], [22.73, 29.3, 50.3, 80.1]],
      ['risk minimising, monthly', [24.3, 20.8, 35.3, 54.9], [24.34, 20.1, 33.8, 53.7]],
      ['risk minimising, fortnightly', [24.4, 19.7, 33.7, 51.4]],
      ['delta, monthly', [20.8, 27.4, 44.9, 68.9], [20.83, 25, 42.6, 65.1]],
      ['delta before the ratchet, yearly', [20.8, 44.9, 62.4, 97.8]],
      ['delta before the ratchet, monthly', [20.8, 27.4, 44.9, 68.9], [20.83, 27.2]],
      ['delta before the ratchet, fortnightly', [20.8, 25.7, 42.6, 64.5]],
    ],
  },
  {
    title: 'Table 3: options, under Black-Scholes',
    basis: 'σ 0.15, r 3%.',
    rate: 0.03,
    model: { type: 'black-scholes', sigma: 0.15 },
    reason: GRID_REASON,
    cases: [
      ['risk minimising, yearly', [13.9, 15.9, 28.5, 43.2]],
      ['risk minimising, monthly', [17.3, 5.46, 8.91, 13]],
      ['two options', [17.4, 4.61, 7.02, 11.9], [17.38, 4.52, 7, 11.9]],
      ['six options', [17.7, 1.6, 2.42, 3.81], [17.7, 1, 1.2, 2.3]],
    ],
  },
  {
    title: 'Table 4: options, under Merton',
    basis: 'σ 0.15, λ 0.1, log jumps −0.2 ± 0.15, risk aversion −1.5, r 3%.',
    rate: 0.03,
    model: merton(0.15, 0.1, -0.2, -1.5),
    reason: GRID_REASON,
    cases: [
      ['risk minimising, yearly', [19.5, 21.4, 38.4, 60.5]],
      ['risk minimising, monthly', [22.8, 13, 23.5, 38.4]],
      ['two options', [24.6, 6, 8.4, 15.2], [24.59, 5.93, 8.4, 15.1]],
      ['six options', [25.2, 1.85, 2.75, 4.61], [25.18, 1.41, 1.6, 3.3]],
    ],
  },
];

/** The rows that the reasons are about. */
const EXCUSED = /^(delta, |six options|risk minimising, fortnightly: VaR)/;

const risksOf = ({ sd, var: tail, cte, confidence }: StrategyFigures) =>
  [
    ['deviation', sd, confidence.sd],
    ['VaR', tail[0.95], confidence.var[0.95]],
    ['CTE', cte[0.95], confidence.cte[0.95]],
  ] as const;

function rowsOf([name, printed, recomputed = []]: Case, ours: StrategyFigures, paths: number): Comparison[] {
  const cost = ours.initialCost;
  return [
    {
      label: `${name}: initial cost`,
      printed: printed[0],
      ours: cost,
      reference: recomputed[0],
      agreesWithin: 0.005 * cost,
      referenceWithin: 0.005 * cost,
      unexcused: true,
    },
    ...risksOf(ours).map(([measure, figure, interval], i) => ({
      label: `${name}: ${measure}`,
      printed: printed[i + 1],
      ours: figure,
      reference: recomputed[i + 1],
      unexcused: !EXCUSED.test(`${name}: ${measure}`),
      agreesWithin: samplingError(interval, paths, PRINTED_PATHS, roundingOf(printed[i + 1])),
      referenceWithin: samplingError(interval, paths, RECOMPUTED_PATHS, roundingOf(recomputed[i + 1])),
    })),
  ];
}

/** Fortnights need thirteen times the steps, and take a quarter of the paths. */
export async function levyTables(paths: number): Promise<Table[]> {
  const tables: Table[] = [];
  for (const { title, basis, rate, model, reason, cases } of TABLES) {
    const pathsOf = (name: string): number => (name.endsWith('fortnightly') ? paths / 4 : paths);
    const ours: Strategies = {};
    for (const share of new Set(cases.map(([name]) => pathsOf(name)))) {
      const strategies = cases
        .filter(([name]) => pathsOf(name) === share)
        .map(([name]) => ({ name, ...STRATEGIES[name] }));
      Object.assign(
        ours,
        await runExample('coleman.yaml', {
          paths: share,
          rate,
          index: { model, expectedReturn: 0.1 },
          hedging: { strategies },
        }),
      );
    }
    const rows = cases.flatMap((row) => rowsOf(row, ours[row[0]], pathsOf(row[0])));
    tables.push({ title, basis, decimals: 2, agreesWithin: 0, reason, reasonCovers: 0.55, rows });
  }
  return tables;
}

const COLUMNS = ['none', 'underlying', 'reset', 'modelled'] as const;
const VOLATILITY_TABLES = [
  {
    title: 'Table 5: both volatilities move',
    sigma: 0.15,
    printed: [
      [0, 46.4, 118, 174],
      [23.7, 18.8, 54.4, 76.8],
      [21.5, 8.1, 24.3, 31.5],
      [28.8, 6.78, 11.4, 18.6],
    ],
  },
  {
    title: 'Table 6: from a higher volatility',
    sigma: 0.22,
    printed: [
      [0, 46.7, 119, 175],
      [35.6, 15.6, 18.4, 33.9],
      [35, 7.72, 3.08, 8.64],
      [28.9, 6.48, 10.8, 16.8],
    ],
  },
  {
    title: 'Table 7: only implied volatility moves',
    sigma: 0.15,
    level: true,
    printed: [
      [0, 30.8, 80.4, 116],
      [23.7, 13.9, 25.1, 40.7],
      [21.5, 6.25, 21.5, 26],
      [28.8, 5.71, 10.2, 14.8],
    ],
  },
  {
    title: 'Table 8: implied volatility rises as the index falls',
    sigma: 0.15,
    correlation: -0.6,
    printed: [
      [0, 46.4, 118, 174],
      [23.7, 18.8, 54.4, 76.8],
      [21.5, 7.89, 22.8, 29.8],
      [28.8, 6.5, 8.89, 14.6],
    ],
  },
];

/** The aim is initial costs within 5% of the print, and risks no more than 10% above it. */
export async function volatilityTable(place: number, paths: number, reversion = 6): Promise<Table> {
  const { title, sigma, level, correlation = 0, printed } = VOLATILITY_TABLES[place];
  const process = { reversion, level: 0.2, volatility: 0.45 };
  const world = { ...(!level && { volatility: process }), impliedVolatility: { ...process, correlation } };
  const index = { model: merton(sigma, 0.12, -0.2), expectedReturn: 0.1 };
  const ours = await runExample('coleman-volatility.yaml', { paths, index, hedging: { world } });
  const rows = COLUMNS.flatMap((name, column): Comparison[] => {
    const [cost, ...risks] = printed[column];
    const costs = [
      {
        label: `${name}: initial cost`,
        printed: cost,
        ours: ours[name].initialCost,
        agreesWithin: 0.05 * cost,
        unexcused: true,
      },
    ];
    return [
      ...(name === 'none' ? [] : costs),
      ...risksOf(ours[name]).map(([measure, figure], i) => ({
        label: `${name}: ${measure}`,
        printed: risks[i],
        ours: figure,
        agreesWithin: 0.1 * risks[i],
        atMost: 1.1 * risks[i],
      })),
    ];
  });
  return {
    title,
    basis: `σ₀ ${sigma}, λ 0.12, log jumps −0.2 ± 0.15, r 3%, reversion ${reversion}, correlation ${correlation}, ${count(paths)} paths. Costs agree within 5% and risks within 10%; a risk further above the print would fail.`,
    decimals: 2,
    agreesWithin: 0,
    rows,
  };
}

async function volatilityTables(): Promise<Table[]> {
  const tables: Table[] = [];
  for (const place of VOLATILITY_TABLES.keys()) {
    const table = await volatilityTable(place, 50_000);
    const better = table.rows.some(({ ours, printed = 0 }) => ours < 0.9 * printed);
    tables.push({
      ...table,
      ...(better && { reason: 'Ours has less risk, as with six options in Tables 3 and 4.' }),
    });
  }
  const asPrinted = await volatilityTable(0, PRINTED_PATHS, 0.6);
  return [
    ...tables,
    {
      ...asPrinted,
      title: 'Table 5 with the reversion as printed',
      basis: `As Table 5, with a reversion of 0.6, on ${count(PRINTED_PATHS)} paths.`,
      reason: 'Even the unhedged column, which depends on no strategy, is far from the print.',
      rows: asPrinted.rows.map((row) => ({ ...row, atMost: undefined, unexcused: false })),
    },
  ];
}

export default {
  title: 'Coleman, Kim, Li and Patron (2006): hedging',
  notes: [
    `The loss is at maturity, on a ten-year put on a yearly ratchet with an account of 100 and μ 10%. VaR and CTE are at 95%. Tables 1 to 4 use ${count(RECOMPUTED_PATHS)} paths, and a quarter of them for fortnights. The bases are those of \`examples/hedging/coleman.yaml\` and \`coleman-volatility.yaml\`.`,
    'Tables 5 to 8 do not follow from the printed speed of mean reversion, 0.6. They follow from 6, which we infer from the unhedged column: it gives that column in both Table 5 and Table 6. Both speeds are shown.',
    'The paper finds that risk minimisation with the index beats delta by a wide margin under Black-Scholes. Nearly all of that margin comes from taking delta before the ratchet: with monthly rebalancing and delta after it, the two are within 1% in deviation.',
  ],
  tables: async () => [...(await levyTables(RECOMPUTED_PATHS)), ...(await volatilityTables())],
} satisfies Study;
