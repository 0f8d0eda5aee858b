import { CASH_FLOWS, guaranteeValueOf, type CashFlows } from '#policy';
import {
  EVERYWHERE,
  figureRow,
  money,
  pick,
  series,
  table,
  text,
  type Block,
  type ReportDocument,
} from './document.js';
import { labelOf, type Column } from './figures.js';

type Figures = Readonly<Record<string, number>>;

interface Month {
  readonly month: number;
  /** JSON makes null of an infinite value, such as a cap that is not set. */
  readonly values: Readonly<Record<string, number | null>>;
  readonly flows: Figures;
  readonly leavers: Figures;
}

/** One policy in one scenario. Its columns are whichever the months hold. */
interface Explained {
  readonly policy: { readonly id: string };
  readonly scenario: number;
  readonly product: string;
  readonly months: readonly Month[];
  /** The present value of each named step in this scenario. */
  readonly flows: Figures;
  /** Present values in this scenario. */
  readonly totals: CashFlows;
  /** Means over all scenarios. A projection keeps none. */
  readonly stored?: Figures;
  /** In a projection: all the rows that the same policy has become. */
  readonly rows?: readonly string[];
}

/** What a policy holds or is promised, as against what flows. */
const BALANCES = /^accountValue$|Base$|Balance$/;

/** A column for each of the product's own names. A month that does not set one leaves its cell empty. */
function namedTable(
  title: string,
  months: readonly Month[],
  key: 'values' | 'flows' | 'leavers',
  note: string,
): Block {
  const columns = [...new Set(months.flatMap((month) => Object.keys(month[key])))].flatMap(
    (name): Column[] => {
      const largest = months.reduce((most, month) => Math.max(most, Math.abs(month[key][name] ?? 0) || 0), 0);
      if (largest === 0 && key !== 'values') return [];
      return [[name, key === 'flows' || largest >= 100 ? 'money' : 'precise']];
    },
  );
  const cell = (value: number | null | undefined) =>
    value === null || Math.abs(value ?? 0) === Infinity ? 'Infinite' : value;
  const rows = months.map((month) => [
    month.month,
    ...columns.map(([name]) => cell(Object.hasOwn(month[key], name) ? month[key][name] : undefined)),
  ]);
  return table(title, ['month', ...columns], columns.length > 0 ? rows : [], note);
}

export function explanationDocument({
  policy,
  scenario,
  totals,
  stored = {},
  rows = [],
  product,
  flows,
  ...explained
}: Explained): ReportDocument {
  const months = explained.months as readonly object[] as readonly Figures[];
  const names = Object.keys(months[0] ?? {}).filter(
    (name) =>
      name === 'accountValue' || months.some((month) => typeof month[name] === 'number' && month[name] !== 0),
  );
  const over = (name: string): number[] => months.map((month) => month[name]);
  return {
    title: `Policy ${policy.id}, scenario ${scenario}`,
    subtitle: `Product ${product}. Monthly cash flows are undiscounted, and weighted by the policies in force.`,
    size: 0,
    sections: [
      {
        title: 'Months',
        tab: 'value',
        shownIn: EVERYWHERE,
        blocks: [
          rows.length > 1 && {
            type: 'notes',
            title: 'The rows into which elections have split this policy',
            notes: rows,
          },
          {
            type: 'plot',
            title: 'Account and guarantees',
            note: 'for one policy',
            x: { label: 'Month' },
            series: names
              .filter((name) => BALANCES.test(name))
              .map((name) => series(labelOf(name), 'line', over('month'), over(name))),
          },
          table(
            'Present value',
            [text(), ...money(`Scenario ${scenario}`, 'Mean of the run')],
            [
              ...CASH_FLOWS.map((name) => figureRow(name, totals[name], stored[name])),
              figureRow('guaranteeValue', guaranteeValueOf(totals), stored.guaranteeValue),
              figureRow('standardError', null, stored.standardError),
              ...Object.entries(flows).map(([name, value]) => value !== 0 && [`Flow ${name}`, value, null]),
            ],
          ),
          table(
            'Months',
            names,
            months.map((month) => pick(month, names)),
          ),
          namedTable(
            'Named values',
            explained.months,
            'values',
            'For one policy, as last set in the month. A condition is 1 or 0.',
          ),
          namedTable('Named flows', explained.months, 'flows', 'The whole amount of each step.'),
          namedTable('Leavers', explained.months, 'leavers', 'The number that leave by each exit.'),
        ],
      },
    ],
  };
}
