import type { OptionFigures, PassageResult, PolicyResult, PriceResult } from '#highwater';
import { decimal, table, whole } from './print.js';

const OPTION_FIGURES = {
  price: 'Price',
  delta: 'Delta',
  gamma: 'Gamma',
  hedgeRatio: 'Hedge ratio',
  realWorldHedgeRatio: 'Real-world hedge ratio',
  impliedVolatility: 'Implied volatility',
} satisfies Record<keyof OptionFigures, string>;

function optionRows(figures: OptionFigures): string[][] {
  return Object.entries(OPTION_FIGURES).flatMap(([key, label]) => {
    const value = figures[key as keyof OptionFigures];
    return value === undefined
      ? []
      : [[label, value === null ? 'none' : decimal(value, key === 'gamma' ? 8 : 6)]];
  });
}

function policyRows(result: PolicyResult): string[][] {
  const { riderFee, riderFeeStandardError = 0, scenarios } = result;
  const row = (label: string, value: number): string[] => [label, decimal(value, 4)];
  const error = (value: number): string[][] => (scenarios ? [row('  standard error', value)] : []);
  return [
    ...(riderFee === undefined
      ? []
      : [row('Fair rider fee, bp', 1e4 * riderFee), ...error(1e4 * riderFeeStandardError)]),
    row('Account value', result.accountValue),
    row('Claims', result.claims),
    row('Rider fees', result.riderFees),
    row('Base fees', result.baseFees),
    row('Expenses', result.expenses),
    row('Guarantee value', result.guaranteeValue),
    ...error(result.standardError),
    row('Best estimate', result.bestEstimate),
    ...(scenarios ? [['Scenarios', whole(scenarios)]] : []),
  ];
}

const passageRows = ({ probabilities, later, mean }: PassageResult): string[][] => [
  ['Move', 'Probability'],
  ...probabilities.flatMap((chance, move) => (chance > 0 ? [[whole(move), decimal(chance, 10)]] : [])),
  ['Later', decimal(later, 10)],
  ['Mean moves', whole(mean)],
];

function figuresOf(result: PriceResult): string {
  if ('totals' in result) return table(policyRows(result));
  if ('probabilities' in result) return table(passageRows(result));
  if ('price' in result) return table(optionRows(result));
  const rows = result.options.map((option) => [
    String(option.strike),
    ...optionRows(option).map(([, text]) => text),
  ]);
  return table([['Strike', ...optionRows(result.options[0]).map(([label]) => label)], ...rows], 0);
}

export const describePrice = (result: PriceResult): string =>
  `${figuresOf(result)}\nMethod: ${result.method}`;
