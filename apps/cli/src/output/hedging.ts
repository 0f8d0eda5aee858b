import type { HedgingFigures, StrategyFigures } from '#runs';
import { decimal, printable, table, whole } from './print.js';

type Line = readonly [label: string, cell: (strategy: StrategyFigures) => string];

const MOST_POSITIONS = 12;
const LOSSES = { discounted: 'Discounted loss', 'at-maturity': 'Loss at maturity' };
const SPLIT = {
  claims: 'Claims',
  fees: 'Rider fees',
  hedgeLoss: 'Hedge loss',
  hedgingError: 'Hedging error',
  costs: 'Transaction costs',
};

const percent = (share: number): string => `${Number((100 * share).toPrecision(10))}%`;
const within = (value: number, [low, high]: readonly number[]): string =>
  `${decimal(value)} ± ${decimal((high - low) / 2)}`;

function comparison({ levels, strategies }: HedgingFigures): string {
  const lines: Line[] = [
    ['', ({ name }) => name],
    ['Initial cost', ({ initialCost }) => decimal(initialCost)],
    ['Mean', ({ mean, confidence }) => within(mean, confidence.mean)],
    ['Median', ({ median }) => decimal(median)],
    ['Deviation', ({ sd, confidence }) => within(sd, confidence.sd)],
    ...levels.flatMap((level): Line[] => [
      [`VaR ${percent(level)}`, (strategy) => within(strategy.var[level], strategy.confidence.var[level])],
      [`CTE ${percent(level)}`, ({ cte, confidence }) => within(cte[level], confidence.cte[level])],
    ]),
    ['Maximum', ({ max }) => decimal(max)],
    [
      'Risk reduction',
      ({ riskReduction }) => (riskReduction === null ? '' : `${decimal(100 * riskReduction, 1)}%`),
    ],
    ...(Object.keys(SPLIT) as (keyof typeof SPLIT)[]).map((key): Line => [
      SPLIT[key],
      ({ split }) => decimal(split[key]),
    ]),
    ['Turnover', ({ turnover }) => decimal(turnover)],
    ['Rebalances', ({ rebalances }) => decimal(rebalances, 1)],
  ];
  return table(lines.map(([label, cell]) => [label, ...strategies.map(cell)]));
}

function positionsTable(strategies: readonly StrategyFigures[]): string {
  const optional = (value: number | undefined, digits: number): string =>
    value === undefined ? '' : decimal(value, digits);
  const rows = strategies.flatMap(({ name, positions }) => {
    const shown = positions
      .slice(0, MOST_POSITIONS)
      .map(({ instrument, strike, years, units, value }) => [
        name,
        instrument,
        optional(strike, 2),
        optional(years, 2),
        optional(units, 4),
        decimal(value),
      ]);
    const rest = positions.slice(MOST_POSITIONS);
    const value = rest.reduce((sum, position) => sum + position.value, 0);
    return rest.length > 0
      ? [...shown, [name, `${whole(rest.length)} more`, '', '', '', decimal(value)]]
      : shown;
  });
  return table([["Today's positions", '', 'Strike', 'Years', 'Units', 'Value'], ...rows], 2);
}

function ledgerTable(ledger: NonNullable<StrategyFigures['ledger']>): string {
  const rows = ledger.map((row) => [
    decimal(row.years, 3),
    decimal(row.index),
    row.value === null ? '' : decimal(row.value),
    decimal(row.units, 4),
    ...[row.options, row.cash, row.gain, row.claims, row.fees, row.costs].map((money) => decimal(money)),
  ]);
  return table(
    [['Years', 'Index', 'Value', 'Units', 'Options', 'Cash', 'Gain', 'Claims', 'Fees', 'Costs'], ...rows],
    0,
  );
}

function backtestSections(starts: readonly string[], strategies: readonly StrategyFigures[]): string[] {
  const tested = strategies.flatMap(({ name, backtest }) => (backtest ? [{ name, ...backtest }] : []));
  return [
    table([
      ['Back-test from', ...tested.map(({ name }) => name)],
      ...starts.map((date, i) => [date, ...tested.map(({ losses }) => decimal(losses[i]))]),
      ['Mean', ...tested.map(({ mean }) => decimal(mean))],
      ['Maximum', ...tested.map(({ max }) => decimal(max))],
    ]),
    ...tested.flatMap(({ name, ledger }) =>
      ledger ? [`Ledger of ${printable(name)} from ${starts[0]}\n${ledgerTable(ledger)}`] : [],
    ),
  ];
}

export function describeHedging(figures: HedgingFigures): string[] {
  const { loss, paths, strategies, ledgerPath, backtestStarts } = figures;
  return [
    `${LOSSES[loss]} on ${whole(paths)} paths, with 95% confidence intervals`,
    comparison(figures),
    ...(strategies.some(({ positions }) => positions.length > 0) ? [positionsTable(strategies)] : []),
    ...strategies.flatMap(({ name, ledger }) =>
      ledger ? [`Ledger of ${printable(name)} on path ${ledgerPath}\n${ledgerTable(ledger)}`] : [],
    ),
    ...(backtestStarts ? backtestSections(backtestStarts, strategies) : []),
  ];
}
