import { present, table, type Section } from '../document.js';
import type { ReportSubject } from '../subject.js';

type Test = ReportSubject['figures']['evidence']['tests'][number];

const subjectOf = ({ test, index }: Test): string =>
  ({ deflator: 'Deflator over the curve', index: `Deflated growth of ${index}`, put: `Put on ${index}` })[
    test
  ];

const verdict = (passed: boolean | undefined): string =>
  passed === undefined ? 'Not tested' : passed ? 'Passed' : 'FAILED';

export function scenarioTests({ figures: { evidence, curve } }: ReportSubject): Section[] {
  const { tests, threshold, convergence } = evidence;
  const miss = ({ simulated, expected = simulated }: Test): number => Math.abs(simulated - expected);
  const columns = [
    ['Years', 'decimal'],
    ['Simulated', 'factor'],
    ['Expected', 'factor'],
    ['Standard error', 'factor'],
    ['Result', 'text'],
  ] as const;
  const cells = (test: Test) => [test.years, test.simulated, test.expected ?? null, test.standardError];
  const worst = [...new Set(tests.map(subjectOf))].map((subject) => {
    const own = tests.filter((test) => subjectOf(test) === subject);
    const failed = own.filter(({ passed }) => passed === false);
    const shown = (failed.length > 0 ? failed : own).reduce((a, b) => (miss(b) > miss(a) ? b : a));
    return [subject, ...cells(shown), verdict(shown.passed)];
  });
  const rates = Object.entries(curve.spotRates).sort(([a], [b]) => Number(a) - Number(b));
  return [
    {
      title: 'Scenario tests',
      blocks: [
        table(
          'The widest miss in each test',
          [['', 'text'], ...columns],
          worst,
          `A test fails if it is out by more than ${threshold.toFixed(2)} standard errors and a basis point. The workbook lists every term.`,
        ),
        table(
          'Convergence',
          [
            ['Scenarios', 'text'],
            ['Guarantee value', 'money'],
            ['Standard error', 'money'],
          ],
          convergence
            .slice(-5)
            .map(({ scenarios, guaranteeValue, standardError }) => [
              scenarios.toLocaleString('en-US'),
              guaranteeValue,
              standardError,
            ]),
        ),
      ],
    },
    {
      title: 'Scenario tests at every term',
      sheet: 'Tests by term',
      workbookOnly: true,
      blocks: [
        table(
          undefined,
          [['', 'text'], ...columns],
          tests.map((test) => [subjectOf(test), ...cells(test), verdict(test.passed)]),
        ),
        table(
          'The curve',
          [
            ['Years', 'text'],
            ['Annual spot rate', 'price'],
          ],
          rates,
        ),
      ],
    },
  ];
}

export function specimens({ figures: { specimens, capital } }: ReportSubject): Section | undefined {
  if (!specimens) return undefined;
  const { yields, puts, dividendYield } = specimens;
  return {
    title: 'Specimen prices (APN 110)',
    sheet: 'Specimen prices',
    workbookOnly: capital?.regime.family !== 'sam',
    blocks: [
      table(
        'Puts',
        [
          ['On', 'text'],
          ['Years', 'count'],
          ['Strike', 'text'],
          ['Price', 'price'],
          ['Standard error', 'price'],
          ['Exact price', 'price'],
          ['Implied volatility', 'rate'],
        ],
        puts.map((put) => [
          put.underlying,
          put.years,
          put.strikeRule,
          put.price,
          put.standardError,
          put.exactPrice,
          put.impliedVolatility,
        ]),
        `Prices are shares of the spot level or notional, with a dividend yield of ${+(100 * dividendYield).toFixed(4)}%. ` +
          'This list of contracts is not confirmed against the current text of APN 110.',
      ),
      table(
        'Zero-coupon yields',
        [
          ['Years', 'text'],
          ['From the scenarios', 'price'],
          ['From the curve', 'price'],
          ['Standard error', 'price'],
        ],
        yields.map(({ years, simulated, curve, standardError }) => [
          String(years),
          simulated,
          curve,
          standardError,
        ]),
      ),
    ],
  };
}

export function data({ figures: { totals, data }, largestPolicies }: ReportSubject): Section {
  const years = (value: number) => ({ value, format: 'decimal' }) as const;
  return {
    title: 'Data',
    blocks: present([
      table(
        undefined,
        [
          ['', 'text'],
          ['The book', 'money'],
        ],
        [
          ['Rows', { value: totals.policies, format: 'count' }],
          ['Policies', { value: totals.policyCount, format: 'count' }],
          ['Account value', totals.accountValue],
          data && ['Death guarantee bases', data.profile.deathBase],
          data && ['Living guarantee bases', data.profile.livingBase],
          data && ['Mean age', years(data.profile.meanAge)],
          data && ['Mean years since issue', years(data.profile.meanDurationYears)],
          data && ['Mean years to run', years(data.profile.meanTermYears)],
        ],
      ),
      data &&
        table(
          'Checks',
          [
            ['', 'text'],
            ['Rows flagged', 'count'],
            ['For example', 'text'],
          ],
          data.checks.map(({ check, rows, examples }) => [check, rows, examples.join(', ')]),
          'Flagged rows are valued as written. A row that cannot be valued stops the run.',
        ),
      table(
        'The costliest guarantees',
        [
          ['Policy', 'text'],
          ['Count', 'count'],
          ['Account value', 'money'],
          ['Guarantee value', 'money'],
          ['Standard error', 'money'],
          ['Best estimate', 'money'],
        ],
        largestPolicies.map(({ id, figures: of }) => [
          id,
          of.count,
          of.accountValue,
          of.guaranteeValue,
          of.standardError,
          of.bestEstimate,
        ]),
      ),
    ]),
  };
}
