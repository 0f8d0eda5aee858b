import type { Capital, CapitalFigures } from '#runs';
import { decimal, printable, table, whole } from './print.js';
import { describeStresses } from './stress.js';
import { describeTotals } from './valuation.js';

const percent = (ratio: number | null): string => (ratio === null ? 'none' : `${decimal(100 * ratio, 1)}%`);

const treeTable = ({ regime, currency, tree }: Capital): string =>
  table([
    [regime.title, currency],
    ...tree.map(({ label, depth, value, entered }) => [
      `${'  '.repeat(depth)}${label}${entered ? ' (entered)' : ''}`,
      whole(value),
    ]),
  ]);

const positionTable = (capital: Capital): string =>
  table([
    ['Risk margin', whole(capital.riskMargin)],
    ['Technical provisions', whole(capital.technicalProvisions)],
    ['Own funds', whole(capital.ownFunds.total)],
    ['SCR', whole(capital.scr)],
    ['  Standard error, at most', whole(capital.scrStandardError)],
    ['MCR', whole(capital.mcr)],
    ['SCR cover', percent(capital.ownFunds.scrRatio)],
    ['MCR cover', percent(capital.ownFunds.mcrRatio)],
    ...(capital.hedging ? [['Hedge effectiveness', percent(capital.hedging.effectiveness)]] : []),
  ]);

export function describeRequirements(capital: Capital): string[] {
  const caveats = [
    ...capital.parameters.map(({ key, status }) => `The parameter ${key} is ${status}.`),
    ...capital.assumed,
  ];
  return [
    treeTable(capital),
    positionTable(capital),
    ...(caveats.length > 0 ? [caveats.map(printable).join('\n')] : []),
  ];
}

export const describeCapital = (figures: CapitalFigures): string[] => [
  ...describeTotals(figures),
  ...describeStresses(figures),
  ...describeRequirements(figures.capital),
];
