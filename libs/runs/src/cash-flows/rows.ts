// The statement as a table with a row for each group, line and period.
import { LEFT_IN_ACCOUNTS } from '#product';
import { PERIOD_MONTHS, type CashFlowStatement } from './statement.js';

interface WithStatement {
  readonly cashFlowStatement: CashFlowStatement;
  readonly groups?: readonly { readonly labels: Readonly<Record<string, string>> }[];
  readonly products?: readonly { readonly flows: readonly { name: string; verb: string }[] }[];
}

const COLUMNS = [
  'period',
  'first_month',
  'last_month',
  'flow',
  'step',
  'total',
  'gross',
  'ceded',
  'net',
  'standard_error',
  'present_value_gross',
  'present_value_ceded',
  'present_value_net',
];

/** The header, and then the rows. Only a part in a total can be ceded, so a whole amount has no ceded or net figure. */
export function* statementRows({
  cashFlowStatement,
  groups,
  products = [],
}: WithStatement): Generator<(string | number)[]> {
  const { period, lines, ceded } = cashFlowStatement;
  const labels = Object.keys(groups?.[0].labels ?? {});
  const months = PERIOD_MONTHS[period];
  const steps = [...products.flatMap(({ flows }) => flows), { name: LEFT_IN_ACCOUNTS, verb: 'exit' }];
  yield [...labels.map((label) => (COLUMNS.includes(label) ? `label_${label}` : label)), ...COLUMNS];
  for (const { group, flow, total, amounts, presentValues, standardErrors } of lines) {
    const step =
      [...new Set(steps.filter(({ name }) => name === flow).map(({ verb }) => verb))].join(' ') || 'spend';
    const share = (total && ceded?.[total]) ?? 0;
    const split = (gross: number) =>
      total ? [gross, share * gross, gross - share * gross] : [gross, '', ''];
    for (const [i, amount] of amounts.entries())
      if (amount !== 0)
        yield [
          ...labels.map((label) => groups?.[group].labels[label] ?? ''),
          ...[i + 1, i * months + 1, (i + 1) * months, flow, step, total ?? ''],
          ...split(amount),
          standardErrors[i],
          ...split(presentValues[i]),
        ];
  }
}
