import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { StrategyFigures } from '#runs';
import { type Changes, count, runExample, type Strategies } from './hedging-example.js';
import type { Finding, Study, Survey } from './study.js';

/** It may not be redistributed, so it lives outside the repository. */
const TABLE = resolve(process.env.HIGHWATER_TEST_DATA ?? '../shared/data', 'mortality/TH0002.csv');

const HEDGES = ['static', 'delta', 'band', 'semi-static'];
const MERTON = { type: 'merton', sigma: 0.22, lambda: 0.4, jumpMean: -0.15, jumpSd: 0.1 };

const VARIANTS = [
  { name: 'delta, yearly', type: 'delta', rebalancesPerYear: 1 },
  { name: 'band of 2%', type: 'delta-band', band: 0.02 },
  { name: 'band of 3%', type: 'delta-band', band: 0.03 },
  { name: 'semi-static, 3 strikes', type: 'semi-static', strikes: 3 },
  { name: 'semi-static, 15 strikes', type: 'semi-static', strikes: 15 },
  { name: 'semi-static, 5 years', type: 'semi-static', optionMonths: 60 },
];

const tail = ({ cte }: StrategyFigures): number => cte[0.99];
const spread = ({ sd }: StrategyFigures): number => sd;

const deltasLead = (run: Strategies, measure: (strategy: StrategyFigures) => number): boolean =>
  Math.max(measure(run.delta), measure(run.band)) <
  Math.min(...['none', 'static', 'semi-static'].map((name) => measure(run[name])));

const surveyOf = (title: string, basis: string, run: Strategies, findings: Finding[]): Survey => ({
  title,
  basis,
  rows: [
    ['Strategy', 'Mean', 'Median', 'Deviation', 'VaR 99%', 'CTE 99%', 'CTE 99.75%', 'Costs'],
    ...Object.values(run).map(({ name, mean, median, sd, var: tails, cte, split }) => [
      name,
      ...[mean, median, sd, tails[0.99], cte[0.99], cte[0.9975], split.costs].map((figure) =>
        count(Math.round(figure)),
      ),
    ]),
  ],
  findings,
});

export async function nteukamSurveys(paths: number): Promise<Survey[]> {
  const run = (hedging: object, index?: Changes['index']): Promise<Strategies> =>
    runExample('nteukam.yaml', { paths, mortality: TABLE, hedging, index });
  const base = await run({});
  const variants = await run({ strategies: VARIANTS });
  const costly = await run({ transactionCost: 0.02 });
  const heavy = await run({ world: { mortality: 0.2 } });
  const early = await run({ world: { crash: { size: -0.3, month: 1 } } });
  const late = await run({ world: { crash: { size: -0.3, month: 13 } } });
  const strategies = [
    { name: 'none', type: 'none' },
    { name: 'delta', type: 'delta' },
    { name: 'dynamic minimisation', type: 'variance-optimal' },
  ];
  const jumps = await run({ strategies }, { model: MERTON, expectedReturn: 0.085 });

  const rise = (shocked: Strategies, name: string): number => shocked[name].mean - base[name].mean;
  const exposed = (shocked: Strategies): boolean =>
    rise(shocked, 'semi-static') > 0.75 * rise(shocked, 'none');
  const EXPOSED =
    'The semi-static hedge is exposed: its mean rises by over three quarters as much as with no hedge.';
  const widest = variants['band of 3%'];
  return [
    surveyOf(
      'The base case',
      `\`examples/hedging/nteukam.yaml\` under the table TH 00-02, on ${count(paths)} paths: 1,000 men aged 45 to 60 with death guarantees, deaths drawn at random, σ 0.25, μ 8.5%, r 5%, costs of 1% and monthly rebalancing.`,
      base,
      [
        {
          claim: 'Every hedge costs more on average than none.',
          holds: HEDGES.every((name) => base[name].mean > base.none.mean),
        },
        {
          claim: 'Every hedge cuts the deviation.',
          holds: HEDGES.every((name) => base[name].sd < base.none.sd),
        },
        {
          claim: 'The two delta strategies cut the deviation and the tail most.',
          holds: deltasLead(base, spread) && deltasLead(base, tail),
        },
        {
          claim: 'A band costs less than periodic rebalancing, and leaves more deviation.',
          holds: base.band.mean < base.delta.mean && base.band.sd > base.delta.sd,
        },
        {
          claim: 'The band has the thinnest tail.',
          holds: tail(base.band) < tail(base.delta),
          instead: 'On this book periodic rebalancing has.',
        },
      ],
    ),
    surveyOf('Frequency, band and options', 'On the same paths.', variants, [
      {
        claim: 'Yearly rebalancing lowers the mean cost of the delta hedge.',
        holds: variants['delta, yearly'].mean < base.delta.mean,
      },
      {
        claim: 'A wider band lowers the mean cost.',
        holds: widest.confidence.mean[1] < base.band.confidence.mean[0],
        instead: `Transaction costs go from ${base.band.split.costs.toFixed(0)} to ${widest.split.costs.toFixed(0)}, but the mean does not fall by more than its sampling error.`,
      },
      {
        claim: 'A wider band lowers the deviation and the tail.',
        holds: widest.sd < base.band.sd && tail(widest) < tail(base.band),
        instead: "It raises both, as it does in the paper's own Table 5.",
      },
      {
        claim: 'Longer options make the semi-static hedge safer.',
        holds: [spread, tail].every(
          (measure) => measure(variants['semi-static, 5 years']) < measure(base['semi-static']),
        ),
      },
    ]),
    surveyOf('Costs of 2%', 'On the same paths.', costly, [
      {
        claim: 'Periodic rebalancing suffers most.',
        holds: HEDGES.every((name) => name === 'delta' || rise(costly, name) < rise(costly, 'delta')),
      },
    ]),
    surveyOf('Mortality 20% above that assumed', 'The hedger keeps to the table.', heavy, [
      {
        claim: 'Every mean rises, and the delta strategies keep the thinnest tails.',
        holds: HEDGES.every((name) => rise(heavy, name) > 0) && deltasLead(heavy, tail),
      },
      {
        claim: 'The deviations of the delta strategies fall.',
        holds: heavy.delta.sd < base.delta.sd && heavy.band.sd < base.band.sd,
        instead: "They rise, as they do from the paper's Table 1 to its Table 6.",
      },
    ]),
    surveyOf('A fall of 30% in month 1', 'The semi-static hedge still holds its options.', early, [
      {
        claim: EXPOSED,
        holds: exposed(early),
        instead: 'Its options pay for the fall, as Carr and Wu prove that they must.',
      },
    ]),
    surveyOf(
      'A fall of 30% in month 13',
      'The options have expired. The paper does not say when its fall comes.',
      late,
      [
        { claim: EXPOSED, holds: exposed(late) },
        {
          claim: 'The static hedge is hurt less than the semi-static one.',
          holds: rise(late, 'static') < rise(late, 'semi-static'),
        },
        { claim: 'The delta strategies keep the thinnest tails.', holds: deltasLead(late, tail) },
      ],
    ),
    surveyOf('Under Merton', 'σ 0.22, λ 0.4, log jumps −0.15 ± 0.1.', jumps, [
      {
        claim: 'Dynamic minimisation gives the same figures as delta.',
        holds: Math.abs(jumps['dynamic minimisation'].mean / jumps.delta.mean - 1) < 0.001,
        instead:
          'They are close, but with jumps the two ratios differ: the optimal one is short more of the index.',
      },
    ]),
  ];
}

const NOT_RUN: Survey = {
  title: 'Not run',
  basis:
    'This study needs the table TH 00-02 as `mortality/TH0002.csv` in the folder that `HIGHWATER_TEST_DATA` names, and it was not there.',
  rows: [],
  findings: [],
};

export default {
  title: 'Nteukam, Planchet and Thérond (2011)',
  notes: [
    "The paper's parameters are missing from the text that we have, so its findings are tested and its figures are not. The book and the market are synthetic.",
    'Its band is on each put, and ours is on the whole book. It also charges costs on bonds and on options that expire, which we do not.',
    'In the Carr-Wu weights, gamma takes d₁ and the divisor is exp(−x²).',
  ],
  tables: () => [],
  surveys() {
    if (existsSync(TABLE)) return nteukamSurveys(10_000);
    console.warn(`${TABLE} is absent, so the study of Nteukam, Planchet and Thérond is not run.`);
    return Promise.resolve([NOT_RUN]);
  },
} satisfies Study;
