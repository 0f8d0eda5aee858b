import type { RunResult } from '#api';
import type { ValuationFigures } from '#runs';
import { decimal, table, whole } from './print.js';

const LINES = {
  claims: 'Claims',
  riderFees: 'Rider fees',
  baseFees: 'Base fees',
  expenses: 'Expenses',
  guaranteeValue: 'Guarantee value',
  bestEstimate: 'Best estimate',
} as const;

function valuation({ totals, standardErrors, scenarios, groups }: ValuationFigures): string[] {
  const lines = Object.entries(LINES) as [keyof typeof LINES, string][];
  const sections = [
    `Policies: ${whole(totals.policies)}   Scenarios: ${whole(scenarios)}`,
    table([
      ['', 'Present value', 'Standard error'],
      ['Account value', decimal(totals.accountValue)],
      ...lines.map(([key, name]) => [name, decimal(totals[key]), decimal(standardErrors[key])]),
    ]),
  ];
  if (!groups?.length) return sections;
  const columns = Object.keys(groups[0].labels);
  const rows = groups.map(({ labels, totals: group }) => [
    ...columns.map((column) => labels[column]),
    whole(group.policies),
    ...[group.accountValue, group.claims, group.riderFees, group.guaranteeValue, group.standardError].map(
      whole,
    ),
  ]);
  const header = [
    ...columns,
    'Policies',
    'Account value',
    'Claims',
    'Rider fees',
    'Guarantee value',
    'Standard error',
  ];
  return [...sections, table([header, ...rows], columns.length)];
}

export const describeResult = (result: RunResult): string =>
  [
    ...valuation(result as RunResult & ValuationFigures),
    table(
      [
        ['Run', result.runId],
        ['Result hash', result.resultHash],
      ],
      2,
    ),
  ].join('\n\n');
