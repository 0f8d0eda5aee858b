import type { StrategyFigures } from '#runs';
import { count, runExample, samplingError, type Strategies } from './hedging-example.js';
import type { Comparison, Study, Survey, Table } from './study.js';

const LEVELS = [0.5, 0.9, 0.95, 0.975, 0.99];
const [PRINTED_PATHS, RECOMPUTED_PATHS, MERTON_PATHS] = [20_000, 100_000, 50_000];

/** By level. */
type Tail = Record<'var' | 'cte', readonly (number | undefined)[]>;

const GBM: Tail = {
  var: [-4.3349, 0.034, 0.8962, 1.6091, 2.7754],
  cte: [-1.5308, 1.1964, 2.009, 2.7927, 3.8086],
};
const GBM_RECOMPUTED: Tail = {
  var: [-1.68, 0.97, 1.66, undefined, 3.04],
  cte: [0.02, 1.9, 2.53, undefined, 3.85],
};
const MERTON: Record<string, Tail> = {
  'real-world ratio': {
    var: [-3.5716, 2.5365, 3.8859, 5.3802, 7.4394],
    cte: [0.5272, 4.5793, 6.0512, 7.5373, 9.5562],
  },
  'risk-neutral ratio': {
    var: [-3.6358, 2.4454, 3.7636, 5.2359, 7.2243],
    cte: [0.4742, 4.4669, 5.9005, 7.3723, 9.373],
  },
  delta: { var: [-3.4456, 2.6964, 4.2893, 5.9655, 7.9812], cte: [0.7134, 5.0506, 6.6697, 8.2374, 10.3335] },
};

const rowsOf = (ours: StrategyFigures, paths: number, printed: Tail, recomputed?: Tail): Comparison[] =>
  (['var', 'cte'] as const).flatMap((measure) =>
    LEVELS.map((level, i) => ({
      label: `${ours.name}: ${measure === 'var' ? 'VaR' : 'CTE'} ${100 * level}%`,
      printed: printed[measure][i],
      ours: ours[measure][level],
      reference: recomputed?.[measure][i],
      agreesWithin: samplingError(ours.confidence[measure][level], paths, PRINTED_PATHS, 0),
      referenceWithin: samplingError(ours.confidence[measure][level], paths, RECOMPUTED_PATHS, 0.005),
    })),
  );

export const underGbm = (paths: number): Promise<Strategies> =>
  runExample('gmab.yaml', {
    paths,
    index: { model: { type: 'black-scholes', sigma: 0.1473, measure: { esscher: { drift: 0.0962 } } } },
    book: (csv) => csv.replace('0.0022274', '0.0018642'),
    hedging: { strategies: [{ name: 'delta', type: 'delta' }] },
  });

export const gbmTable = ({ delta }: Strategies, paths: number): Table => ({
  title: 'Table 5: the discounted loss under GBM',
  basis: `Rollovers 2/12/22 at the fair fee, monthly rebalancing, costs of 0.2%, ${count(paths)} paths. The loss includes the cost of the first hedge.`,
  decimals: 2,
  agreesWithin: 0,
  reason:
    'The printed distribution is wider. A separate recomputation agrees with ours, and the cause has not been found.',
  rows: rowsOf(delta, paths, GBM, GBM_RECOMPUTED),
});

let runs: Promise<[Strategies, Strategies]> | undefined;
const both = () =>
  (runs ??= (async () => [
    await underGbm(RECOMPUTED_PATHS),
    await runExample('gmab.yaml', { paths: MERTON_PATHS }),
  ])());

async function tables(): Promise<Table[]> {
  const [gbm, merton] = await both();
  return [
    gbmTable(gbm, RECOMPUTED_PATHS),
    {
      title: 'Tables 5 and 6: the discounted loss under Merton',
      basis: `The same, under the Esscher measure, on ${count(MERTON_PATHS)} paths: \`examples/hedging/gmab.yaml\`.`,
      decimals: 2,
      agreesWithin: 0,
      reason: 'As under GBM, the printed distribution is wider. These have no separate recomputation.',
      rows: Object.entries(MERTON).flatMap(([name, printed]) => rowsOf(merton[name], MERTON_PATHS, printed)),
    },
  ];
}

async function surveys(): Promise<Survey[]> {
  const [{ delta: gbm }, merton] = await both();
  const { delta, 'real-world ratio': real, 'risk-neutral ratio': neutral, 'ignores jumps': blind } = merton;
  const tail = LEVELS.slice(1);
  const row = (label: string, { mean, sd, var: tails, cte }: StrategyFigures) => [
    label,
    ...[mean, sd, tails[0.99], cte[0.99]].map((figure) => figure.toFixed(2)),
  ];
  return [
    {
      title: "The paper's findings",
      basis: 'On the same runs. Capital is the CTE, at levels from 90%.',
      rows: [
        ['Hedge', 'Mean', 'Deviation', 'VaR 99%', 'CTE 99%'],
        row('GBM: delta', gbm),
        ...Object.values(merton).map((ours) => row(`Merton: ${ours.name}`, ours)),
      ],
      findings: [
        {
          claim: 'Jumps need more capital than GBM.',
          holds: tail.every((level) => real.cte[level] > gbm.cte[level]),
        },
        {
          claim: 'At 99% they need more than twice as much.',
          holds: real.cte[0.99] > 2 * gbm.cte[0.99],
          instead: `They need ${(real.cte[0.99] / gbm.cte[0.99]).toFixed(1)} times as much.`,
        },
        {
          claim: 'Delta needs more capital than the real-world ratio at 99%.',
          holds: delta.cte[0.99] > real.cte[0.99],
        },
        {
          claim: 'It does so at every level.',
          holds: tail.every((level) => delta.cte[level] > real.cte[level]),
          instead:
            'Delta is short less of a rising index, and its lower mean outweighs its thicker tail at 90%.',
        },
        {
          claim: 'The risk-neutral ratio needs a little less capital than the real-world one at every level.',
          holds: tail.every((level) => neutral.cte[level] < real.cte[level]),
          instead: 'The two are close, and at 90% it needs a little more.',
        },
        {
          claim: 'A hedger who assumes GBM when there are jumps holds too little capital.',
          holds: tail.every((level) => blind.cte[level] > gbm.cte[level]),
        },
      ],
    },
  ];
}

export default {
  title: 'Risk Control of Variable Annuities with Ratchet: hedging',
  tables,
  surveys,
} satisfies Study;
