import { CHANGE_STEPS, type AnalysisOfChange } from '#runs';
import { everywhere, money, strong, table, text, waterfall, type Cell, type Section } from '../document.js';
import { words, written } from '../formats.js';
import { valuationDateOf, type ReportSubject } from '../subject.js';
import { partLabel } from './change-words.js';

type Measures = AnalysisOfChange['opening'];

const nonUnit = ({ bestEstimate, accountValue }: Measures): number => bestEstimate - accountValue;
const cells = (of: Measures): Cell[] => [of.accountValue, nonUnit(of), of.bestEstimate, of.guaranteeValue];
const labelOf = (step: string): string =>
  (CHANGE_STEPS as Partial<Record<string, string>>)[step] ?? words(step);

export function analysisOfChange(subject: ReportSubject): Section | undefined {
  const change = subject.figures.analysisOfChange;
  if (!change) return undefined;
  const { opening, closing, steps, previous, rows, sampling } = change;
  const chart = (title: string, measure: (of: Measures) => number) =>
    waterfall(
      title,
      steps.map((step) => ({ label: labelOf(step.step), value: measure(step) })),
      'Whole change',
    );
  const count = (rows: number): string => written(rows, 'count');
  const analysis = table(
    'Analysis of change',
    [
      text(),
      'accountValue',
      ...money('Beyond the accounts'),
      'bestEstimate',
      'guaranteeValue',
      ...money('Standard error of best estimate'),
    ],
    [
      strong(`At ${previous.valuationDate}`, ...cells(opening)),
      ...steps.flatMap((step) => [
        { cells: [labelOf(step.step), ...cells(step), step.standardError], indent: 1 },
        ...(step.parts ?? [])
          .filter(({ bestEstimate }) => Math.abs(bestEstimate) >= 0.005)
          .map((part) => ({
            cells: [partLabel(step.step, part.part), ...cells(part), part.standardError],
            indent: 2,
          })),
        step.step === 'unexplained' &&
          sampling !== 0 && { cells: ['of which other random numbers', null, sampling, sampling], indent: 2 },
      ]),
      strong(`At ${valuationDateOf(subject)}`, ...cells(closing)),
    ],
    `${count(rows.continuing)} rows continue, ${count(rows.exits)} left and ${count(rows.entrants)} entered, in whole or part. ` +
      'Exits are at their opening value and new business at its closing value. Time rolls the rest forward at last quarter’s forward rates. ' +
      (change.markets
        ? 'Markets rolls them on the actual returns, and brings in today’s curve and volatilities. What today’s accounts and bases show beyond that, and beyond the elections and movements, is data.'
        : 'Markets brings in the actual accounts, bases, curve and volatilities.'),
  );
  return {
    title: 'Analysis of change',
    tab: 'change',
    blocks: [
      chart('Change in the best estimate beyond the accounts', nonUnit),
      { ...chart('Change in the guarantee value', (of) => of.guaranteeValue), shownIn: ['console'] },
      everywhere(analysis),
    ],
  };
}
