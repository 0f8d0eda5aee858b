import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, dataOf, type Schemas } from '../api/client.js';
import { Chart, categoryAxis, legend, valueAxis } from '../ui/chart.js';
import { cents, decimal, significant, whole, words } from '../ui/format.js';
import { Filter, Pager, Panels, Stats, useAddress } from '../ui/layout.js';
import { Download, Loaded } from '../ui/states.js';
import { Table, figure, type Column } from '../ui/table.js';
import { groupName, type Valued } from './value.js';

type Row = Schemas['RowView'];
type Month = Schemas['ExplainedMonth'];

export const policyLink = (runId: string, policy: string, label = policy) => (
  <Link href={`/runs/${runId}/policies?${new URLSearchParams({ policy })}`}>{label}</Link>
);

/** What follows the first point is a user's name for an index or a stress, or a shock's key. */
function headingOf(key: string): string {
  const [figure, ...of] = key.split('.');
  return [figure === 'scr' ? 'SCR' : words(figure), of.join('.')].filter(Boolean).join(': ');
}

/** The server sorts, searches and pages, so the browser holds a hundred rows however large the book. */
function PolicyTable({ result: { runId: id, groups } }: { result: Valued }) {
  const [{ search, group, sort, cursor }, change] = useAddress();
  const query = { search, group: group === undefined ? undefined : Number(group), sort, cursor, limit: 100 };
  const page = useQuery({
    queryKey: ['result', id, 'policies', query],
    queryFn: ({ signal }) =>
      dataOf(api.GET('/v1/runs/{id}/policies', { params: { path: { id }, query }, signal })),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
  const sortable = (key: string): Column<Row> => ({
    ...figure(headingOf(key), (row) => row[key], key === 'count' ? significant : cents),
    sort: {
      order: sort === key ? 'ascending' : sort === `-${key}` ? 'descending' : undefined,
      toggle: () => change({ sort: sort === `-${key}` ? key : `-${key}` }),
    },
  });
  return (
    <>
      <div className="filters">
        <Filter name="search" label="Policy id" />
        {groups && (
          <Filter
            name="group"
            label="Group"
            options={[['', 'All'], ...groups.map((each, place) => [String(place), groupName(each)] as const)]}
          />
        )}
      </div>
      <Loaded query={page}>
        {({ items, nextCursor }) => (
          <Table
            title="Policies"
            note="Present values, times each row’s count; Greeks are for a move of 100%. A heading sorts the whole book"
            rows={items}
            empty="No policy matches."
            actions={<Pager next={nextCursor} />}
            download={
              <Download path={`/v1/runs/${id}/policies?format=csv`} name="policies.csv">
                All as CSV
              </Download>
            }
            columns={(column) => [
              column.text(
                'Policy',
                (row) => row.policy_id,
                (row) => policyLink(id, String(row.policy_id)),
              ),
              ...Object.keys(items[0] ?? {})
                .filter((key) => key !== 'policy_id' && !key.endsWith('.standardError'))
                .map(sortable),
            ]}
          />
        )}
      </Loaded>
    </>
  );
}

const DIGITS: Partial<Record<keyof Month, number>> = {
  month: 0,
  deflator: 6,
  inForce: 4,
  deaths: 6,
  lapses: 6,
};

function PolicyMonths({ runId: id, policy }: { runId: string; policy: string }) {
  const scenario = Math.max(1, Math.floor(Number(useAddress()[0].scenario)) || 1);
  const explanation = useQuery({
    queryKey: ['result', id, 'explain', policy, scenario],
    queryFn: () =>
      dataOf(api.GET('/v1/runs/{id}/explain', { params: { path: { id }, query: { policy, scenario } } })),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
  return (
    <>
      <div className="filters">
        <h2>Policy {policy}</h2>
        <Filter name="scenario" label="Scenario" type="number" placeholder="1" />
        <Link href={`/audit/policy?${new URLSearchParams({ policy })}`}>Its value in every run</Link>
      </div>
      <Loaded query={explanation}>
        {({ months, totals, stored }) => {
          const used = (Object.keys(months[0]) as (keyof Month)[]).filter((key) =>
            months.some((month) => month[key] !== 0),
          );
          const lines = used.filter((key) => /^accountValue$|Base$|Balance$/.test(key));
          return (
            <>
              <Stats
                items={[
                  [
                    'Guarantee value',
                    cents(stored.guaranteeValue),
                    `± ${cents(stored.standardError)}, over all scenarios`,
                  ],
                  ['Claims', cents(totals.claims), `In scenario ${whole(scenario)}`],
                  ['Rider fees', cents(totals.riderFees), `In scenario ${whole(scenario)}`],
                ]}
              />
              <Panels>
                <Chart
                  wide
                  title="Account and guarantees"
                  note="For one policy"
                  height={240}
                  option={{
                    legend: legend(),
                    xAxis: categoryAxis(
                      months.map(({ month }) => month),
                      'Month',
                    ),
                    yAxis: valueAxis(),
                    series: lines.map((key) => ({
                      type: 'line',
                      name: words(key),
                      showSymbol: false,
                      data: months.map((month) => month[key]),
                    })),
                  }}
                />
                <Table
                  wide
                  title="Months"
                  note="Cash flows are undiscounted, and weighted by the policies in force"
                  rows={months}
                  columns={used.map((key) =>
                    figure<Month>(words(key), (month) => month[key], decimal(DIGITS[key] ?? 2)),
                  )}
                />
              </Panels>
            </>
          );
        }}
      </Loaded>
    </>
  );
}

export function Policies({ result }: { result: Valued }) {
  const [{ policy }] = useAddress();
  return policy ? <PolicyMonths runId={result.runId} policy={policy} /> : <PolicyTable result={result} />;
}
