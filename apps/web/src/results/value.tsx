import type { Result } from '../api/client.js';
import { Chart, namedBars, valueAxis } from '../ui/chart.js';
import { moneyFor, whole, words } from '../ui/format.js';
import { Panels, Stats } from '../ui/layout.js';
import { Table, figure } from '../ui/table.js';
import { ToPolicies } from './to-policies.js';

/** What the kinds that value a book have in common. */
export type Valued = Pick<Result<'valuation'>, 'runId' | 'totals'> &
  Partial<Omit<Result<'valuation'>, 'kind'>>;

const LINES = [
  'accountValue',
  'claims',
  'riderFees',
  'baseFees',
  'expenses',
  'guaranteeValue',
  'bestEstimate',
] as const;
/** For a table with a row a group or a run. */
export const MAIN_FIGURES = [
  'accountValue',
  'claims',
  'riderFees',
  'guaranteeValue',
  'standardError',
  'bestEstimate',
] as const;
const MOST_BARS = 25;

export const groupName = ({ labels }: NonNullable<Valued['groups']>[number]): string =>
  Object.values(labels).join(', ') || 'No label';

export function Value({
  result: { runId, totals, standardErrors, scenarios, sampling, groups, models },
}: {
  result: Valued;
}) {
  const money = moneyFor(totals.accountValue);
  const largest = groups?.toSorted((a, b) => b.totals.guaranteeValue - a.totals.guaranteeValue);
  return (
    <>
      <Stats
        items={[
          [
            'Guarantee value',
            money(totals.guaranteeValue),
            `± ${money(totals.standardError)} standard error`,
          ],
          [
            'Best estimate',
            money(totals.bestEstimate),
            standardErrors && `± ${money(standardErrors.bestEstimate)}`,
          ],
          ['Account value', money(totals.accountValue), `${whole(totals.policies)} in-force rows`],
          ...(scenarios
            ? [['Scenarios', whole(scenarios), sampling && words(sampling.method)] as const]
            : []),
        ]}
      />
      <Panels>
        <Table
          title="Totals"
          note="In the book’s currency. Each leads to its policies"
          rows={LINES}
          rowClass={(key) => (key === 'guaranteeValue' || key === 'bestEstimate' ? 'total' : undefined)}
          columns={(column) => [
            column.text('', words, (key) => (
              <ToPolicies runId={runId} figure={key} total={totals[key]}>
                {words(key)}
              </ToPolicies>
            )),
            column.figure('Present value', (key) => totals[key], money),
            column.figure(
              'Standard error',
              (key) => (key === 'accountValue' ? null : standardErrors?.[key]),
              money,
            ),
          ]}
        />
        {largest && largest.length <= MOST_BARS && (
          <Chart
            title="Guarantee value by group"
            height={240}
            option={{
              xAxis: namedBars(largest.map(groupName)),
              yAxis: valueAxis(),
              series: [
                { type: 'bar', barMaxWidth: 40, data: largest.map((group) => group.totals.guaranteeValue) },
              ],
            }}
          />
        )}
        {models && (
          <Table
            wide
            title="Other models"
            note="On the same random numbers"
            rows={models}
            columns={(column) => [
              column.text('Model', (row) => row.name),
              column.figure('Guarantee value', (row) => row.totals.guaranteeValue, money),
              column.figure('Standard error', (row) => row.totals.standardError, money),
              column.figure('Change', (row) => row.difference.guaranteeValue, money),
              column.figure('Its standard error', (row) => row.difference.standardError, money),
            ]}
          />
        )}
        {groups && (
          <Table
            wide
            title="Groups"
            note="Each leads to its policies"
            rows={groups}
            columns={(column) => [
              column.text(Object.keys(groups[0].labels).map(words).join(', '), groupName, (row) => (
                <ToPolicies
                  runId={runId}
                  figure="guaranteeValue"
                  total={row.totals.guaranteeValue}
                  group={groups.indexOf(row)}
                >
                  {groupName(row)}
                </ToPolicies>
              )),
              column.figure('Policies', (row) => row.totals.policies, whole),
              ...MAIN_FIGURES.map((key) =>
                figure<(typeof groups)[number]>(words(key), (row) => row.totals[key], money),
              ),
            ]}
          />
        )}
      </Panels>
    </>
  );
}
