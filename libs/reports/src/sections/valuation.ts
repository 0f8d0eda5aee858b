import { CASH_FLOWS } from '#policy';
import { OVERHEADS, type Flow } from '#product';
import {
  everywhere,
  EVERYWHERE,
  figureRow,
  lossBar,
  money,
  pick,
  series,
  strong,
  table,
  text,
  type Block,
  type Section,
} from '../document.js';
import { labelOf } from '../figures.js';
import { level, words, written } from '../formats.js';
import type { BookFigures, ReportSubject } from '../subject.js';
import { flowsByYear, timeValue } from './statement.js';

const SUMS = ['guaranteeValue', 'bestEstimate'] as const;
export const VALUE_LINES = ['accountValue', ...CASH_FLOWS, ...SUMS] as const;
const GROUP_FIGURES = [
  'policies',
  'accountValue',
  'claims',
  'riderFees',
  'guaranteeValue',
  'standardError',
  'bestEstimate',
] as const;
const MOST_BARS = 15;

const totalsTable = ({ totals, standardErrors, scenarios, sampling }: BookFigures): Block =>
  table(
    'Best estimate',
    [text(), ...money('Present value'), 'standardError'],
    VALUE_LINES.map((name) => ({
      cells: figureRow(name, totals[name], name === 'accountValue' ? null : standardErrors[name]),
      strong: SUMS.some((sum) => sum === name),
      drill: { figure: name, total: totals[name] },
    })),
    'The guarantee value is claims less rider fees. The best estimate adds the account value and expenses, and takes off base fees. ' +
      `Means over ${written(scenarios, 'count')} market-consistent scenarios (sampling: ${sampling.method}).`,
  );

const VERB_WORDS: Record<Flow['verb'] | NonNullable<Flow['mark']>, string> = {
  receive: 'Paid in',
  charge: 'Base fee',
  'rider-fee': 'Rider fee',
  spend: 'Expense',
  commission: 'Commission',
  'not-an-expense': 'Other outgo',
  credit: 'Added to the account',
  withdraw: 'Withdrawn',
  exit: 'Paid on exit',
  report: 'Only counted',
};

/** In the order of the products' steps, since the store keeps no order of keys. */
function flowsTable({ flows = {}, products = [] }: BookFigures): Block {
  const overheads: Flow[] = OVERHEADS in flows ? [{ name: OVERHEADS, verb: 'spend' }] : [];
  const steps = [...products.flatMap((product) => product.flows), ...overheads];
  const kindsOf = (name: string): string =>
    [
      ...new Set(
        steps.filter((step) => step.name === name).map(({ verb, mark }) => VERB_WORDS[mark ?? verb]),
      ),
    ].join(', ');
  return table(
    'Named flows',
    [text(), text('Kind'), ...money('Present value'), 'standardError'],
    [...new Set(steps.map(({ name }) => name))].map(
      (name) =>
        flows[name].presentValue !== 0 && [
          name,
          kindsOf(name),
          flows[name].presentValue,
          flows[name].standardError,
        ],
    ),
    'The whole amount of each named step of the products. A benefit includes the part that the account pays, which is no claim.',
  );
}

const boundaryTable = ({ beyondBoundary: beyond }: BookFigures): Block =>
  table(
    'Beyond the contract boundaries',
    [text(), ...money('Present value')],
    beyond
      ? [
          ...[...CASH_FLOWS, ...SUMS].map((name) => [labelOf(name), beyond[name]]),
          ['Standard error', beyond.standardError],
        ]
      : [],
    'What the flows that lie beyond them would add. They are in no other figure.',
  );

function byGroup({ groups, totals }: BookFigures): Block[] {
  if (!groups) return [];
  const named = groups.map(({ labels, totals }) => ({
    name: Object.values(labels).join(', ') || 'No label',
    totals,
  }));
  const bars = named
    .map(({ name, totals }) => lossBar(name, totals.guaranteeValue))
    .sort((a, b) => b.to - a.to);
  return [
    {
      type: 'bars',
      title: 'Guarantee value by group',
      bars,
      shownIn: bars.length > MOST_BARS ? [] : ['console'],
    },
    table(
      'Groups',
      [text(Object.keys(groups[0].labels).map(words).join(', ')), ...GROUP_FIGURES],
      [
        ...named.map(({ name, totals }, group) => ({
          cells: [name, ...pick(totals, GROUP_FIGURES)],
          drill: { figure: 'guaranteeValue', total: totals.guaranteeValue, group },
        })),
        strong('Total', ...pick(totals, GROUP_FIGURES)),
      ],
    ),
  ];
}

export const bestEstimate = ({ figures }: ReportSubject): Section => ({
  title: 'Best estimate',
  tab: 'value',
  shownIn: EVERYWHERE,
  blocks: [
    totalsTable(figures),
    flowsTable(figures),
    timeValue(figures),
    boundaryTable(figures),
    ...byGroup(figures),
    table(
      'Under other models',
      [text(), 'guaranteeValue', 'standardError', ...money('Change', 'Its standard error')],
      (figures.models ?? []).map(({ name, totals, difference }) => [
        name,
        ...[totals, difference].flatMap((of) => [of.guaranteeValue, of.standardError]),
      ]),
      'On the same random numbers.',
    ),
  ],
});

const tail = (title: string, { var: quantiles, cte, standardErrors: errors }: BookFigures['risk']): Block =>
  table(
    title,
    [text(), ['VaR', 'money'], 'standardError', ['CTE', 'money'], 'standardError'],
    Object.keys(cte)
      .sort((a, b) => Number(a) - Number(b))
      .map((at) => [level(at), quantiles[at], errors.var[at], cte[at], errors.cte[at]]),
    'Of claims less rider fees, discounted.',
  );

function cashFlows(years: NonNullable<BookFigures['cashFlows']>): Block[] {
  const numbers = years.map(({ year }) => year);
  return [
    {
      type: 'plot',
      title: 'Cash flows by year',
      note: 'means, undiscounted and risk-neutral',
      x: { label: 'Year', unit: 'year' },
      series: CASH_FLOWS.map((flow) =>
        series(
          labelOf(flow),
          'line',
          numbers,
          years.map((year) => year[flow].mean),
        ),
      ),
    },
    table(
      'Expected cash flows',
      [text('Year'), ...CASH_FLOWS, ['In force at its end', 'decimal']],
      years.map((year) => [year.year, ...CASH_FLOWS.map((flow) => year[flow].mean), year.inForce.mean]),
    ),
  ];
}

export function cashFlowsAndRisk({ run, figures }: ReportSubject): Section {
  const section: Section = {
    title: 'Cash flows and risk',
    tab: 'cash-flows',
    blocks: [
      ...(figures.cashFlows ? cashFlows(figures.cashFlows) : []),
      flowsByYear(figures),
      tail('Risk-neutral tail', figures.risk),
      figures.realWorld && tail('Real-world tail', figures.realWorld.risk),
    ],
  };
  // The other kinds have more pressing things to print.
  return run.kind === 'valuation' ? everywhere(section) : section;
}
