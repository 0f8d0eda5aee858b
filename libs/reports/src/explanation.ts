import { CASH_FLOWS, guaranteeValueOf, type CashFlows } from '#policy';
import { EVERYWHERE, figureRow, money, pick, series, table, text, type ReportDocument } from './document.js';
import { labelOf } from './figures.js';

type Figures = Readonly<Record<string, number>>;

/** One policy in one scenario. Its columns are whichever the months hold. */
interface Explained {
  readonly policy: { readonly id: string };
  readonly scenario: number;
  readonly months: readonly object[];
  /** Present values in this scenario. */
  readonly totals: CashFlows;
  /** Means over all scenarios. */
  readonly stored: Figures;
}

/** What a policy holds or is promised, as against what flows. */
const BALANCES = /^accountValue$|Base$|Balance$/;

export function explanationDocument({
  policy,
  scenario,
  totals,
  stored,
  ...explained
}: Explained): ReportDocument {
  const months = explained.months as readonly Figures[];
  const names = Object.keys(months[0] ?? {}).filter(
    (name) => name === 'accountValue' || months.some((month) => month[name] !== 0),
  );
  const over = (name: string): number[] => months.map((month) => month[name]);
  return {
    title: `Policy ${policy.id}, scenario ${scenario}`,
    subtitle: 'Monthly cash flows are undiscounted, and weighted by the policies in force.',
    size: 0,
    sections: [
      {
        title: 'Months',
        tab: 'value',
        shownIn: EVERYWHERE,
        blocks: [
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
            'Months',
            names,
            months.map((month) => pick(month, names)),
          ),
          table(
            'Present value',
            [text(), ...money(`Scenario ${scenario}`, 'Mean of the run')],
            [
              ...CASH_FLOWS.map((name) => figureRow(name, totals[name], stored[name])),
              figureRow('guaranteeValue', guaranteeValueOf(totals), stored.guaranteeValue),
              figureRow('standardError', null, stored.standardError),
            ],
          ),
        ],
      },
    ],
  };
}
