import { CHANGE_STEPS, type AnalysisOfChange } from '#runs';
import { present, strong, table, type Bar, type Block, type Cell, type Section } from '../document.js';
import { valuationDateOf, type ReportSubject } from '../subject.js';

export function bestEstimate({ figures }: ReportSubject): Section {
  const { totals, standardErrors: errors, scenarios, sampling, groups, models } = figures;
  return {
    title: 'Best estimate',
    blocks: present([
      table(
        undefined,
        [
          ['', 'text'],
          ['Present value', 'money'],
          ['Standard error', 'money'],
        ],
        [
          ['Claims beyond the account', totals.claims, errors.claims],
          ['Rider fees', -totals.riderFees, errors.riderFees],
          strong('Guarantee value', totals.guaranteeValue, errors.guaranteeValue),
          ['Base fees', -totals.baseFees, errors.baseFees],
          ['Expenses', totals.expenses, errors.expenses],
          ['Account value', totals.accountValue],
          strong('Best estimate', totals.bestEstimate, errors.bestEstimate),
        ],
        `Means over ${scenarios.toLocaleString('en-US')} market-consistent scenarios (sampling: ${sampling.method}).`,
      ),
      groups &&
        table(
          `By ${Object.keys(groups[0].labels).join(' and ')}`,
          [
            ['', 'text'],
            ['Rows', 'count'],
            ...[
              'Account value',
              'Claims',
              'Rider fees',
              'Guarantee value',
              'Standard error',
              'Best estimate',
            ].map((header) => [header, 'money'] as const),
          ],
          [...groups, { labels: undefined, totals }].map(({ labels, totals: of }) => ({
            cells: [
              labels ? Object.values(labels).join(', ') : 'Total',
              ...[
                of.policies,
                of.accountValue,
                of.claims,
                of.riderFees,
                of.guaranteeValue,
                of.standardError,
                of.bestEstimate,
              ],
            ],
            strong: !labels,
          })),
        ),
      models &&
        table(
          'Under other models',
          [
            ['', 'text'],
            ['Guarantee value', 'money'],
            ['Change', 'money'],
            ['Standard error', 'money'],
          ],
          models.map(({ name, totals, difference }) => [
            name,
            totals.guaranteeValue,
            difference.guaranteeValue,
            difference.standardError,
          ]),
        ),
    ]),
  };
}

type Measures = AnalysisOfChange['opening'];
const nonUnit = ({ bestEstimate, accountValue }: Measures): number => bestEstimate - accountValue;

export function analysisOfChange(subject: ReportSubject): Section | undefined {
  const change = subject.figures.analysisOfChange;
  if (!change) return undefined;
  const { opening, closing, steps, previous, rows, sampling } = change;
  const [from, to] = [`At ${previous.valuationDate}`, `At ${valuationDateOf(subject)}`];
  const cells = (of: Measures): Cell[] => [of.accountValue, nonUnit(of), of.bestEstimate, of.guaranteeValue];
  let level = 0;
  const bars = steps.map((step): Bar => ({
    label: CHANGE_STEPS[step.step],
    from: level,
    to: (level += nonUnit(step)),
    tone: nonUnit(step) > 0 ? 'adverse' : 'favourable',
  }));
  const count = (rows: number): string => rows.toLocaleString('en-US');
  return {
    title: 'Analysis of change',
    blocks: [
      {
        type: 'bars',
        title: 'Change in the best estimate beyond the accounts',
        bars: [...bars, { label: 'Whole change', from: 0, to: level, tone: 'total' }],
      },
      table(
        undefined,
        [
          ['', 'text'],
          ...[
            'Account value',
            'Beyond the accounts',
            'Best estimate',
            'Of which guarantees',
            'Standard error',
          ].map((header) => [header, 'money'] as const),
        ],
        [
          strong(from, ...cells(opening)),
          ...steps.map((step) => ({
            cells: [CHANGE_STEPS[step.step], ...cells(step), step.standardError],
            indent: 1,
          })),
          sampling !== 0 && { cells: ['of which other random numbers', null, sampling, sampling], indent: 2 },
          strong(to, ...cells(closing)),
        ],
        `${count(rows.continuing)} rows continue, ${count(rows.exits)} left and ${count(rows.entrants)} entered, in whole or part. ` +
          'Exits are at their opening value and new business at its closing value. Time rolls the rest forward at last quarter’s forward rates. ' +
          'Markets brings in the actual accounts, bases, curve and volatilities.',
      ),
    ],
  };
}

export function cashFlows({ figures }: ReportSubject): Section[] {
  const years = figures.cashFlows;
  if (!years) return [];
  const flows = { claims: 'Claims', riderFees: 'Rider fees', baseFees: 'Base fees', expenses: 'Expenses' };
  const keys = Object.keys(flows) as (keyof typeof flows)[];
  const chart: Block = {
    type: 'lines',
    title: 'Expected cash flows by year, undiscounted and risk-neutral',
    firstYear: 1,
    series: keys.map((key) => ({ label: flows[key], values: years.map((year) => year[key].mean) })),
  };
  const byYear = table(
    undefined,
    [
      ['Year', 'text'],
      ...keys.map((key) => [flows[key], 'money'] as const),
      ['In force at its end', 'count'],
    ],
    years.map((year) => [String(year.year), ...keys.map((key) => year[key].mean), year.inForce.mean]),
  );
  return [{ title: 'Cash flows', blocks: [chart, byYear] }];
}
