import type { ProjectedPath, ProjectedYear, ProjectionFigures } from '#runs';
import {
  EVERYWHERE,
  money,
  notes,
  series,
  table,
  text,
  type Block,
  type Cell,
  type Row,
  type Section,
} from '../document.js';
import type { Column } from '../figures.js';
import { words, written, type Format } from '../formats.js';
import type { ReportSubject } from '../subject.js';
import { warnings } from './summary.js';

type Read = (year: ProjectedYear) => number | string | null | undefined;
type Line = readonly [
  label: string,
  read: Read,
  style?: { strong?: boolean; indent?: number; format?: Format },
];

const TOTAL = { strong: true };

function byPath({ paths }: ProjectionFigures, title: string, format: Format, read: Read): Block {
  const columns = paths[0].years.map(({ date }): Column => [date, format]);
  return table(
    title,
    [text('Path'), ...columns],
    paths.map(({ name, years }) => [name, ...years.map(read)]),
  );
}

function coverPlot({ paths, coverLevel }: ProjectionFigures): Block {
  const ends = [0, paths[0].years.length - 1];
  return {
    type: 'plot',
    title: 'Cover of the SCR along each path',
    x: { label: 'Year' },
    y: { unit: 'percent' },
    series: [
      ...paths.map(({ name, years }) => ({
        label: name,
        style: 'line' as const,
        points: years.flatMap(({ year, scrRatio }) => (scrRatio === null ? [] : [[year, scrRatio]])),
      })),
      series(`Level of ${written(coverLevel, 'percent')}`, 'guide', ends, [coverLevel, coverLevel]),
    ],
  };
}

function overview(subject: ReportSubject<ProjectionFigures>): Section {
  const { figures } = subject;
  const { paths, coverLevel, reconciled, assumed } = figures;
  const [today, ...later] = paths[0].years;
  const changed = later.find(({ regime }) => regime !== today.regime);
  const inYear = (year: number | null): Cell => (year === null ? 'Never' : `Year ${year}`);
  return {
    title: 'Projected solvency',
    tab: 'projection',
    shownIn: EVERYWHERE,
    blocks: [
      warnings(subject),
      table(
        'When cover first falls short',
        [
          text('Path'),
          text(`Below ${written(coverLevel, 'percent')}`),
          text('Below the SCR'),
          text('Below the MCR'),
          ['Lowest cover', 'percent'],
          text('In'),
        ],
        paths.map(({ name, firstYearBelow: { level, scr, mcr }, lowestCover }) => [
          name,
          ...[level, scr, mcr].map(inYear),
          lowestCover?.scrRatio,
          lowestCover && inYear(lowestCover.year),
        ]),
        'Cover is measured at year ends only.',
      ),
      byPath(figures, 'Cover of the SCR', 'percent', ({ scrRatio }) => scrRatio),
      coverPlot(figures),
      byPath(figures, 'Cover of the MCR', 'percent', ({ mcrRatio }) => mcrRatio),
      byPath(figures, 'Own funds', 'money', ({ balanceSheet }) => balanceSheet.ownFunds),
      byPath(figures, 'SCR', 'money', ({ capital }) => capital.scr),
      byPath(figures, 'Profit after tax', 'money', ({ profit }) => profit?.total),
      notes('Matters to note', [
        reconciled
          ? 'In every year of every path, profit reconciles own funds.'
          : 'Profit does NOT reconcile own funds in every year.',
        changed && `From ${changed.date} the regime is ${changed.regime}.`,
        ...assumed,
      ]),
    ],
  };
}

/** A line of nothing but zeros is left out, unless it is a total. */
function statement(
  title: string,
  years: readonly ProjectedYear[],
  lines: readonly Line[],
  note?: string,
): Block {
  const rows = lines
    .filter(([, read, style]) => style?.strong ?? years.some(read))
    .map(([label, read, { format, ...style } = {}]): Row => {
      const cells = years
        .map(read)
        .map((value) => (format && typeof value === 'number' ? { value, format } : value));
      return { cells: [label, ...cells], ...style };
    });
  return table(title, [text(), ...money(...years.map(({ date }) => date))], rows, note);
}

const linesOf = <Group extends 'balanceSheet' | 'profit' | 'unitFunds' | 'reconciliation' | 'capital'>(
  group: Group,
  labels: { readonly [Key in keyof NonNullable<ProjectedYear[Group]>]?: string },
  style?: Line[2],
): Line[] =>
  Object.entries(labels as Record<string, string>).map(([key, label]) => [
    label,
    (year) => (year[group] as Record<string, number> | undefined)?.[key],
    style,
  ]);

const BALANCE_SHEET: Line[] = [
  ...linesOf('balanceSheet', {
    unitAssets: 'Unit assets',
    positions: 'Hedges and listed assets',
    recoverables: 'Reinsurance recoverables',
    otherNetAssets: 'Other net assets',
    bestEstimate: 'Less best estimate',
    adjustments: 'Less manual adjustments',
    riskMargin: 'Less risk margin',
    deferredTax: 'Less deferred tax',
    foreseeableDividends: 'Less foreseeable dividends',
  }),
  ...linesOf('balanceSheet', { ownFunds: 'Own funds' }, TOTAL),
  ['Standard error of the best estimate', ({ standardErrors }) => standardErrors.bestEstimate],
  ['Standard error of the risk margin', ({ standardErrors }) => standardErrors.riskMargin],
  ['Policies in force', ({ policyCount }) => policyCount, { format: 'count' }],
];

const PROFIT: Line[] = [
  ...linesOf('profit', {
    fees: 'Fees and charges',
    claims: 'Claims beyond the accounts',
    expenses: 'Expenses and commission',
    reinsurance: 'Reinsurance',
    hedgeGains: 'Gains on hedges',
    investmentReturn: 'Return on own assets',
    debtInterest: 'Interest on debt',
    changeInUnitFunds: 'Change in unit funds',
  }),
  ...linesOf(
    'unitFunds',
    {
      premiums: 'Premiums',
      fundReturn: 'Return on the funds',
      claims: 'Claims paid in',
      fees: 'Fees taken',
      benefits: 'Benefits',
    },
    { indent: 1 },
  ),
  ...linesOf('profit', {
    changeInBestEstimate: 'Change in best estimate',
    changeInRiskMargin: 'Change in risk margin',
    changeInRecoverables: 'Change in recoverables',
    currentTax: 'Current tax',
    deferredTax: 'Deferred tax',
  }),
  ...linesOf('profit', { total: 'Profit after tax' }, TOTAL),
];

const RECONCILIATION: Line[] = [
  ...linesOf('reconciliation', {
    opening: 'Opening own funds',
    profit: 'Profit after tax',
    capitalRaised: 'Capital raised',
    dividends: 'Less dividends',
  }),
  ...linesOf('reconciliation', { unexplained: 'Unexplained' }),
  ...linesOf('reconciliation', { closing: 'Closing own funds' }, TOTAL),
  ['Reconciles', ({ reconciliation }) => (reconciliation?.passed ? 'Yes' : 'NO')],
];

function capitalLines(years: readonly ProjectedYear[]): Line[] {
  const module = (name: 'market' | 'life'): Line[] => [
    [words(name), ({ capital }) => capital[name].total],
    ...[...new Set(years.flatMap(({ capital }) => Object.keys(capital[name])))]
      .filter((key) => key !== 'total')
      .sort((a, b) => Number(a === 'diversification') - Number(b === 'diversification') || (a < b ? -1 : 1))
      .map((key): Line => [words(key), ({ capital }) => capital[name][key], { indent: 1 }]),
  ];
  return [
    ...module('market'),
    ...module('life'),
    ...linesOf('capital', {
      default: 'Counterparty default',
      health: 'Health',
      nonLife: 'Non-life',
      intangibles: 'Intangibles',
      diversification: 'Diversification',
    }),
    ...linesOf('capital', { bscr: 'Basic SCR' }, TOTAL),
    ...linesOf('capital', { operational: 'Operational', adjustment: 'Loss absorption', addOn: 'Add-on' }),
    ...linesOf('capital', { scr: 'SCR', mcr: 'MCR' }, TOTAL),
    ...linesOf('capital', { scrStandardError: 'Standard error of the SCR, at most' }),
    ['Eligible for the SCR', (year) => year.eligibleForScr],
    ['Eligible for the MCR', (year) => year.eligibleForMcr],
    ['SCR cover', (year) => year.scrRatio, { ...TOTAL, format: 'percent' }],
    ['MCR cover', (year) => year.mcrRatio, { ...TOTAL, format: 'percent' }],
    ['Regime', (year) => year.regime],
  ];
}

const pathSection = ({ name, years }: ProjectedPath, place: number): Section => ({
  title: `Path: ${name}`,
  sheet: `Path ${place + 1}`,
  tab: 'paths',
  choice: { of: 'Path', name },
  blocks: [
    statement('Balance sheet', years, BALANCE_SHEET),
    statement('Profit', years.slice(1), PROFIT, 'Each line is positive where it adds to profit.'),
    statement('Own funds', years.slice(1), RECONCILIATION),
    statement('Capital', years, capitalLines(years)),
  ],
});

export const projection = (subject: ReportSubject<ProjectionFigures>): Section[] => [
  overview(subject),
  ...subject.figures.paths.map(pathSection),
];
