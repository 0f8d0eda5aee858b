import { CHANGE_STEPS, type AnalysisOfChange, type QuarterFigures } from '#runs';
import { describeRequirements } from './capital.js';
import { table, whole } from './print.js';
import { describeStresses } from './stress.js';
import { describeTotals, greeksTable } from './valuation.js';

function changeTable({ previous, opening, steps, closing }: AnalysisOfChange, valuationDate: string): string {
  const row = (name: string, { accountValue, guaranteeValue, bestEstimate }: typeof opening): string[] => [
    name,
    ...[accountValue, guaranteeValue, bestEstimate].map(whole),
  ];
  return table([
    ['Analysis of change', 'Account value', 'Guarantee value', 'Best estimate', 'Standard error'],
    row(`At ${previous.valuationDate}`, opening),
    ...steps.map((step) => [...row(`  ${CHANGE_STEPS[step.step]}`, step), whole(step.standardError)]),
    row(`At ${valuationDate}`, closing),
  ]);
}

export function describeQuarter(figures: QuarterFigures): string[] {
  const { analysisOfChange, valuationDate, greeks, data, capital } = figures;
  const flagged = data.checks.filter(({ rows }) => rows > 0).map(({ check, rows }) => [check, whole(rows)]);
  return [
    ...describeTotals(figures),
    analysisOfChange && changeTable(analysisOfChange, valuationDate),
    greeks && greeksTable(greeks),
    ...describeStresses(figures),
    flagged.length > 0 ? table([['Data check', 'Rows'], ...flagged]) : undefined,
    ...describeRequirements(capital),
  ].filter((section) => section !== undefined);
}
