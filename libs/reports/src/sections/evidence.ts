import { structureOf } from '#capital';
import { isStandard, PAID_IN, PAID_OUT } from '#runs';
import { DETAIL, figureRow, pick, series, table, text, type Block, type Section } from '../document.js';
import { level, words, written } from '../formats.js';
import type { BookFigures, ReportSubject } from '../subject.js';
import { dataChecks } from './data-checks.js';

type Evidence = BookFigures['evidence'];
type Test = Evidence['tests'][number];

const subjectOf = ({ test, index }: Test): string =>
  ({ deflator: 'Deflator over the curve', index: `Deflated growth of ${index}`, put: `Put on ${index}` })[
    test
  ];

const bySubject = (tests: readonly Test[]): Test[][] =>
  [...new Set(tests.map(subjectOf))].map((subject) => tests.filter((test) => subjectOf(test) === subject));

function verdictOf({ passed, conclusive }: Pick<Test, 'passed' | 'conclusive'>): string {
  if (passed === undefined) return 'Not tested';
  return !passed ? 'FAILED' : conclusive === false ? 'Passed, but too noisy to detect 1%' : 'Passed';
}

const leakageTable = ({ leakage }: Evidence, policies: number): Block | undefined =>
  leakage &&
  table(
    'Leakage test',
    [text(), ['Present value', 'money']],
    [
      ...PAID_IN.map((term) => [`In: ${words(term).toLowerCase()}`, leakage[term]]),
      ...PAID_OUT.map((term) => [`Out: ${words(term).toLowerCase()}`, leakage[term]]),
      {
        cells: [`Out less in: ${verdictOf(leakage).toLowerCase()}`, { value: leakage.leak, format: 'price' }],
        strong: true,
      },
      ['Standard error', { value: leakage.standardError, format: 'price' }],
    ],
    `On ${written(leakage.rows, 'count')} of the ${written(policies, 'count')} rows, to the end of their terms. The difference is a share of the accounts and premiums.`,
  );

const testTable = (title: string, tests: readonly Test[], note?: string): Block =>
  table(
    title,
    [
      text(),
      'years',
      ['Simulated', 'factor'],
      ['Expected', 'factor'],
      ['Standard error', 'factor'],
      text('Result'),
    ],
    tests.map((test) => [
      subjectOf(test),
      ...pick(test, ['years', 'simulated', 'expected', 'standardError']),
      verdictOf(test),
    ]),
    note,
  );

/** A failure comes before any wider miss that passed. */
function widestMiss(tests: readonly Test[]): Test {
  const miss = ({ simulated, expected = simulated }: Test): number => Math.abs(simulated - expected);
  const failed = tests.filter(({ passed }) => passed === false);
  return (failed.length > 0 ? failed : tests).reduce((a, b) => (miss(b) > miss(a) ? b : a));
}

function charts({ tests, threshold, convergence }: Evidence): Block[] {
  const span = [0, Math.max(0, ...tests.map(({ years }) => years))];
  const distance = ({ simulated, standardError }: Test): number =>
    standardError > 1e-12 ? (simulated - 1) / standardError : 0;
  const band = (errors: number) =>
    series(
      '',
      errors === 0 ? 'line' : 'guide',
      convergence.map(({ scenarios }) => scenarios),
      convergence.map((step) => step.guaranteeValue + errors * step.standardError),
    );
  return [
    {
      type: 'plot',
      shownIn: ['console'],
      title: 'Martingale tests',
      note: 'distance from 1, in standard errors',
      x: { label: 'Years' },
      series: [
        ...bySubject(tests.filter(({ test }) => test !== 'put')).map((own) =>
          series(
            own[0].index ?? 'Deflator',
            'line',
            own.map(({ years }) => years),
            own.map(distance),
          ),
        ),
        ...[threshold, -threshold].map((limit) => series('', 'guide', span, [limit, limit])),
      ],
    },
    {
      type: 'plot',
      shownIn: ['console'],
      title: 'Guarantee value by number of scenarios',
      note: 'with two standard errors each way',
      x: { label: 'Scenarios' },
      y: { tight: true },
      series: [0, -2, 2].map(band),
    },
  ];
}

export const scenarioTests = ({ figures: { evidence, curve, totals } }: ReportSubject): Section[] => [
  {
    title: 'Scenario tests',
    tab: 'tests',
    blocks: [
      ...charts(evidence),
      testTable(
        'The widest miss in each test',
        bySubject(evidence.tests).map(widestMiss),
        `A test fails if it is out by more than ${written(evidence.threshold, 'decimal')} standard errors and a basis point. The workbook lists every term.`,
      ),
      leakageTable(evidence, totals.policies),
      table(
        'Convergence',
        ['scenarios', 'guaranteeValue', 'standardError'],
        evidence.convergence
          .slice(-5)
          .map((step) => pick(step, ['scenarios', 'guaranteeValue', 'standardError'])),
      ),
    ],
  },
  {
    title: 'Scenario tests at every term',
    sheet: 'Tests by term',
    tab: 'tests',
    shownIn: DETAIL,
    blocks: [
      testTable('Scenario tests at every term', evidence.tests),
      table(
        'The curve',
        [text('Years'), ['Annual spot rate', 'price']],
        Object.entries(curve.spotRates).sort(([a], [b]) => Number(a) - Number(b)),
      ),
    ],
  },
];

export const specimens = ({ figures: { specimens, capital } }: ReportSubject): Section | undefined =>
  specimens && {
    title: 'Specimen prices (APN 110)',
    sheet: 'Specimen prices',
    tab: 'checks',
    shownIn: capital && structureOf(capital.regime).disclosures.includes('apn-110') ? undefined : DETAIL,
    blocks: [
      table(
        'Specimen puts',
        [
          text('On'),
          ['Years', 'count'],
          text('Strike'),
          ['Price', 'price'],
          ['Standard error', 'price'],
          ['Exact price', 'price'],
          'impliedVolatility',
        ],
        specimens.puts.map((put) =>
          pick(put, [
            'underlying',
            'years',
            'strikeRule',
            'price',
            'standardError',
            'exactPrice',
            'impliedVolatility',
          ]),
        ),
        `Prices are shares of the spot level or notional, with a dividend yield of ${level(specimens.dividendYield)}. ` +
          'This list of contracts is not confirmed against the current text of APN 110.',
      ),
      table(
        'Zero-coupon yields',
        [
          text('Years'),
          ['From the scenarios', 'price'],
          ['From the curve', 'price'],
          ['Standard error', 'price'],
        ],
        specimens.yields.map((point) => pick(point, ['years', 'simulated', 'curve', 'standardError'])),
      ),
    ],
  };

const POLICY_FIGURES = ['count', 'accountValue', 'guaranteeValue', 'standardError', 'bestEstimate'];

export function data(subject: ReportSubject): Section {
  const {
    figures: { totals, data, products = [] },
    largestPolicies = [],
  } = subject;
  const years = (value: number) => ({ value, format: 'decimal' }) as const;
  const isMixed = !products.every(isStandard);
  const bases = (label: string, amount = 0) =>
    data && (!isMixed || amount > 0) && [`${label} guarantee bases${isMixed ? ' of standard' : ''}`, amount];
  return {
    title: 'Data',
    tab: data ? 'checks' : 'value',
    blocks: [
      table(
        'The book',
        [text(), ['', 'money']],
        [
          ...(['policies', 'policyCount', 'accountValue'] as const).map((name) =>
            figureRow(name, totals[name]),
          ),
          bases('Death', data?.profile.deathBase),
          bases('Living', data?.profile.livingBase),
          data && ['Mean age', years(data.profile.meanAge)],
          data && ['Mean years since issue', years(data.profile.meanDurationYears)],
          data && ['Mean years to run', years(data.profile.meanTermYears)],
        ],
      ),
      ...dataChecks(subject),
      table(
        'The costliest guarantees',
        [text('Policy'), ...POLICY_FIGURES],
        largestPolicies.map(({ id, figures }) => ({
          cells: [id, ...pick(figures, POLICY_FIGURES)],
          drill: { policy: id },
        })),
      ),
    ],
  };
}
