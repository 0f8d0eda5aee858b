import type { ValuationFigures } from '#runs';
import { decimal, table, whole } from './print.js';

type Part<Key extends keyof ValuationFigures> = NonNullable<ValuationFigures[Key]>;

const LINES = {
  claims: 'Claims',
  riderFees: 'Rider fees',
  baseFees: 'Base fees',
  expenses: 'Expenses',
  guaranteeValue: 'Guarantee value',
  bestEstimate: 'Best estimate',
} as const;

function totalsTable({ totals, standardErrors }: ValuationFigures): string {
  const lines = Object.entries(LINES) as [keyof typeof LINES, string][];
  return table([
    ['', 'Present value', 'Standard error'],
    ['Account value', decimal(totals.accountValue)],
    ...lines.map(([key, name]) => [name, decimal(totals[key]), decimal(standardErrors[key])]),
  ]);
}

function groupsTable(groups: Part<'groups'>): string {
  const columns = Object.keys(groups[0].labels);
  const rows = groups.map(({ labels, totals }) => [
    ...columns.map((column) => labels[column]),
    ...[
      totals.policies,
      totals.accountValue,
      totals.claims,
      totals.riderFees,
      totals.guaranteeValue,
      totals.standardError,
    ].map(whole),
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
  return table([header, ...rows], columns.length);
}

export function greeksTable({ standardErrors, ...greeks }: Part<'greeks'>): string {
  const rows = (Object.keys(greeks) as (keyof typeof greeks)[]).flatMap((greek) =>
    Object.entries(greeks[greek] ?? {}).map(([key, value]) => [
      greek,
      greek === 'rho' ? `${key}y` : key,
      decimal(value),
      decimal(standardErrors[greek]?.[key] ?? 0),
    ]),
  );
  return table([['Greek', '', 'Per unit move', 'Standard error'], ...rows], 2);
}

const modelsTable = (models: Part<'models'>): string =>
  table([
    ['Model', 'Guarantee value', 'Standard error', 'Change', 'Standard error'],
    ...models.map(({ name, totals, difference }) => [
      name,
      ...[
        totals.guaranteeValue,
        totals.standardError,
        difference.guaranteeValue,
        difference.standardError,
      ].map((value) => decimal(value)),
    ]),
  ]);

const riskTable = (title: string, { var: quantiles, cte, standardErrors: errors }: Part<'risk'>): string =>
  table([
    [title, 'VaR', 'Standard error', 'CTE', 'Standard error'],
    ...Object.keys(cte).map((level) => [
      `${+(100 * Number(level)).toFixed(6)}%`,
      ...[quantiles[level], errors.var[level], cte[level], errors.cte[level]].map((value) => decimal(value)),
    ]),
  ]);

const cashFlowsTable = (years: Part<'cashFlows'>): string =>
  table(
    [
      ['Year', 'Claims', 'Rider fees', 'Base fees', 'Expenses', 'In force'],
      ...years.map(({ year, claims, riderFees, baseFees, expenses, inForce }) => [
        String(year),
        ...[claims, riderFees, baseFees, expenses, inForce].map(({ mean }) => whole(mean)),
      ]),
    ],
    0,
  );

export function describeTotals(figures: ValuationFigures): string[] {
  const { totals, scenarios, evidence } = figures;
  const tests = `   Scenario tests: ${evidence.passed === null ? 'none' : evidence.passed ? 'passed' : 'FAILED'}`;
  return [
    `Policies: ${whole(totals.policies)}   Scenarios: ${whole(scenarios)}${tests}`,
    totalsTable(figures),
  ];
}

export function describeValuation(figures: ValuationFigures): string[] {
  const { groups, greeks, models, risk, realWorld, cashFlows } = figures;
  return [
    ...describeTotals(figures),
    groups && groupsTable(groups),
    models && modelsTable(models),
    greeks && greeksTable(greeks),
    cashFlows && cashFlowsTable(cashFlows),
    riskTable('Discounted loss', risk),
    realWorld && riskTable('In the real world', realWorld.risk),
  ].filter((section) => section !== undefined);
}
