import type { CashFlowStatement } from '#runs';
import { DETAIL, money, strong, table, text, type Block } from '../document.js';
import { labelOf } from '../figures.js';
import type { BookFigures } from '../subject.js';

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const YEARS_SHOWN = 5;
const PERIODS_A_YEAR = { month: 12, quarter: 4, year: 1 };

export function timeValue({ cashFlowStatement, groups }: BookFigures): Block {
  const guarantees = (cashFlowStatement?.guarantees ?? []).filter(
    (line) => Math.abs(line.presentValue) + Math.abs(line.intrinsicValue) >= 0.005,
  );
  const FIGURES = ['intrinsicValue', 'timeValue', 'presentValue'] as const;
  const signOf = ({ total }: (typeof guarantees)[number]): number => (total === 'claims' ? 1 : -1);
  return table(
    'Intrinsic and time value of the guarantees',
    [text(), text('Flow'), ...FIGURES, 'standardError'],
    [
      ...guarantees.map((line) => [
        Object.values(groups?.[line.group].labels ?? {}).join(', ') || 'The book',
        `${labelOf(line.total)}: ${line.flow}`,
        ...FIGURES.map((figure) => signOf(line) * line[figure]),
        line.standardError,
      ]),
      guarantees.length > 0 &&
        strong(
          'Guarantee value',
          '',
          ...FIGURES.map((figure) => sum(guarantees.map((line) => signOf(line) * line[figure]))),
        ),
    ],
    'Intrinsic value is the present value if every index earns the forward rates, and time value is the rest. Rider fees are negative.',
  );
}

export function flowsByYear({ cashFlowStatement }: BookFigures): Block | undefined {
  if (!cashFlowStatement) return undefined;
  const { lines, period, ceded } = cashFlowStatement;
  const nameOf = ({ flow, total }: CashFlowStatement['lines'][number]): string =>
    total ? `${flow} (${labelOf(total).toLowerCase()})` : flow;
  const years = Array.from({ length: YEARS_SHOWN }, (_, year) => year);
  const each = PERIODS_A_YEAR[period];
  const rows = [...new Set(lines.map(nameOf))].map((name) => {
    const own = lines.filter((line) => nameOf(line) === name);
    const between = (from: number, to?: number): number =>
      sum(own.flatMap(({ amounts }) => amounts.slice(from, to)));
    const [value, { total }] = [sum(own.flatMap(({ presentValues }) => presentValues)), own[0]];
    return [
      name,
      ...years.map((year) => between(year * each, (year + 1) * each)),
      between(YEARS_SHOWN * each),
      value,
      total && value * (1 - (ceded?.[total] ?? 0)),
    ];
  });
  const columns = [
    text(),
    ...money(
      ...years.map((year) => `Year ${year + 1}`),
      'Later',
      'Present value',
      ...(ceded ? ['Net of reinsurance'] : []),
    ),
  ];
  const note = `Gross means. A total in brackets marks the flow’s part in it. The file cash-flows.csv gives each ${period} and group, gross and net.`;
  return { ...table('Cash flows by named flow', columns, rows, note), shownIn: DETAIL };
}
