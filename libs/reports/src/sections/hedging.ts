import type { HedgingFigures, StrategyFigures } from '#runs';
import {
  DETAIL,
  EVERYWHERE,
  figureRow,
  money,
  pick,
  series,
  strong,
  table,
  text,
  type Block,
  type Cell,
  type Section,
} from '../document.js';
import { labelOf } from '../figures.js';
import { level, words, written } from '../formats.js';
import type { ReportSubject } from '../subject.js';
import { warnings } from './summary.js';

const LOSSES = { discounted: 'Discounted loss', 'at-maturity': 'Loss at maturity' };
const SPLIT = ['claims', 'fees', 'hedgeLoss', 'hedgingError', 'costs'] as const;
const POSITION = ['strike', 'years', 'units', 'value'] as const;
const LEDGER = [
  'years',
  'index',
  'value',
  'units',
  'options',
  'cash',
  'gain',
  'claims',
  'fees',
  'costs',
] as const;

/** The level that the charts use. */
const tailOf = ({ levels }: HedgingFigures): number =>
  levels.includes(0.95) ? 0.95 : levels[levels.length - 1];

const columnsOf = ({ strategies }: HedgingFigures, corner = '') => [
  text(corner),
  ...money(...strategies.map(({ name }) => name)),
];

function comparison(figures: HedgingFigures): Block[] {
  const { loss, paths, levels, strategies } = figures;
  type Of<Value> = (strategy: StrategyFigures) => Value;
  const row = (name: string, value: Of<number | null>): Cell[] => figureRow(name, ...strategies.map(value));
  const estimate = (label: string, value: Of<number>, interval: Of<readonly number[]>) => [
    [label, ...strategies.map(value)],
    { cells: ['±', ...strategies.map(interval).map(([low, high]) => (high - low) / 2)], indent: 1 },
  ];
  const atLevel = (label: string, measure: 'var' | 'cte', at: number) =>
    estimate(
      `${label} ${level(at)}`,
      (each) => each[measure][at],
      (each) => each.confidence[measure][at],
    );
  return [
    table(
      `${LOSSES[loss]} on ${written(paths, 'count')} paths, ± at 95%`,
      columnsOf(figures),
      [
        row('initialCost', (each) => each.initialCost),
        ...estimate(
          labelOf('mean'),
          (each) => each.mean,
          (each) => each.confidence.mean,
        ),
        row('median', (each) => each.median),
        ...estimate(
          labelOf('sd'),
          (each) => each.sd,
          (each) => each.confidence.sd,
        ),
        ...levels.flatMap((at) => [...atLevel('VaR', 'var', at), ...atLevel('CTE', 'cte', at)]),
        row('max', (each) => each.max),
        strong(...row('riskReduction', (each) => each.riskReduction)),
      ],
      'Each ± is half the width of a 95% confidence interval. Risk reduction is 1 − the standard deviation / that with no hedge.',
    ),
    table(
      'Where the mean loss comes from',
      columnsOf(figures),
      [
        ...SPLIT.map((name) => row(name, ({ split }) => split[name])),
        ...(['turnover', 'rebalances'] as const).map((name) => row(name, (each) => each[name])),
      ],
      loss === 'discounted'
        ? 'The mean loss is claims, hedge loss and transaction costs, less rider fees.'
        : 'The mean loss is hedging error and transaction costs.',
    ),
  ];
}

function backtest(figures: HedgingFigures): Block {
  const tests = figures.strategies.map((strategy) => strategy.backtest);
  const starts = figures.backtestStarts ?? [];
  return table('Back-test', columnsOf(figures, 'Loss from'), [
    // The summary comes first, because the terminal cuts a long table short.
    ...(['mean', 'max'] as const).map(
      (name) => starts.length > 0 && strong(...figureRow(name, ...tests.map((test) => test?.[name]))),
    ),
    ...starts.map((date, i) => [date, ...tests.map((test) => test?.losses[i])]),
  ]);
}

function detail(figures: HedgingFigures, strategy: StrategyFigures, place: number): Section {
  const { name, histogram, positions, ledger, backtest } = strategy;
  const { edges, counts } = histogram;
  const shares = counts.map((count) => count / figures.paths);
  // The end bins are wider than the rest, and are drawn at the same width.
  const middles = counts.map((_, i) => edges[1] + (i - 0.5) * ((edges.at(2) ?? edges[1]) - edges[1]));
  const mark = (label: string, at: number) => series(label, 'guide', [at, at], [0, Math.max(...shares)]);
  const ledgerTable = (title: string, rows: StrategyFigures['ledger'] = []): Block => ({
    ...table(
      title,
      LEDGER,
      rows.map((row) => pick(row, LEDGER)),
    ),
    shownIn: DETAIL,
  });
  const tail = tailOf(figures);
  return {
    title: `Strategy: ${name}`,
    sheet: `Strategy ${place + 1}`,
    tab: 'strategies',
    choice: { of: 'strategy', name },
    blocks: [
      {
        type: 'plot',
        title: `Loss under ${name}`,
        note: 'the end bars hold the tails',
        x: { label: LOSSES[figures.loss], tight: true },
        y: { unit: 'percent' },
        series: [
          series('Share of paths', 'columns', middles, shares),
          mark('Mean', strategy.mean),
          mark(`VaR ${level(tail)}`, strategy.var[tail]),
        ],
      },
      table(
        'Today’s positions',
        [text('Instrument'), ...POSITION],
        positions.map((position) => [words(position.instrument), ...pick(position, POSITION)]),
      ),
      ledgerTable(`Ledger on path ${figures.ledgerPath}`, ledger),
      ledgerTable(`Ledger of the back-test from ${figures.backtestStarts?.[0]}`, backtest?.ledger),
    ],
  };
}

export function hedging(subject: ReportSubject<HedgingFigures>): Section[] {
  const { figures } = subject;
  const tail = tailOf(figures);
  return [
    {
      title: 'Strategies compared',
      tab: 'strategies',
      shownIn: EVERYWHERE,
      blocks: [
        warnings(subject),
        {
          type: 'plot',
          title: 'Cost against risk',
          note: `CTE ${level(tail)} of the loss; lower and to the left is better`,
          x: { label: 'Initial cost and transaction costs', tight: true },
          series: figures.strategies.map(({ name, initialCost, split, cte }) =>
            series(name, 'points', [initialCost + split.costs], [cte[tail]]),
          ),
        },
        ...comparison(figures),
      ],
    },
    { title: 'Back-test', tab: 'strategies', shownIn: EVERYWHERE, blocks: [backtest(figures)] },
    ...figures.strategies.map((strategy, place) => detail(figures, strategy, place)),
  ];
}
