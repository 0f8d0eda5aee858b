import { count, runExample } from './hedging-example.js';
import type { Study, Survey } from './study.js';

const FREQUENCIES = [3, 12, 48, 192];

export async function rebalancingSurvey(paths: number): Promise<Survey> {
  const strategies = [
    ...FREQUENCIES.map((rebalancesPerYear) => ({
      name: `${rebalancesPerYear} a year`,
      type: 'delta',
      rebalancesPerYear,
    })),
    { name: 'optimal', type: 'variance-optimal', rebalancesPerYear: 12 },
  ];
  const { optimal, ...runs } = await runExample('coleman.yaml', {
    paths,
    index: { model: { type: 'black-scholes', sigma: 0.2 }, expectedReturn: 0.03 },
    book: (csv) => csv.replace(',120,', ',36,'),
    hedging: { strategies },
  });
  const deltas = Object.values(runs);
  const scaled = deltas.map(({ sd }, i) => sd * Math.sqrt(FREQUENCIES[i]));
  return {
    title: 'The error of a delta hedge',
    basis: `A three-year put on a yearly ratchet, with σ 0.2 and μ = r = 3%, on ${count(paths)} paths.`,
    rows: [
      ['Rebalancing', 'Deviation', 'Deviation / √interval'],
      ...deltas.map(({ name, sd }, i) => [name, sd.toFixed(3), scaled[i].toFixed(2)]),
      [
        '12 a year, at the variance-optimal ratio',
        optimal.sd.toFixed(3),
        (optimal.sd * Math.sqrt(12)).toFixed(2),
      ],
    ],
    findings: [
      {
        claim: 'Each quartering of the interval halves the deviation, to within 10%.',
        holds: scaled.slice(1).every((figure, i) => Math.abs(figure / scaled[i] - 1) < 0.1),
      },
      {
        claim: 'The variance-optimal ratio hedges as delta does, to within 0.1%.',
        holds: Math.abs(optimal.sd / runs['12 a year'].sd - 1) < 0.001,
      },
    ],
  };
}

export default {
  title: 'Hedging under Black-Scholes',
  tables: () => [],
  surveys: async () => [await rebalancingSurvey(20_000)],
} satisfies Study;
