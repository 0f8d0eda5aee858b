import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, dataOf, type Result, type Schemas } from '../api/client.js';
import { decimal, significant } from '../ui/format.js';
import { Filter, Pager, useAddress } from '../ui/layout.js';
import { Download, Loaded } from '../ui/states.js';
import { Table, figure, type Column } from '../ui/table.js';
import { DocumentView, policyLink } from './document.js';
import { StressNotKept } from './stress-policies.js';

type Row = Schemas['RowView'];

interface Props {
  result: Pick<Result<'valuation'>, 'runId' | 'groups'> & { stresses?: readonly Schemas['StressResult'][] };
  columns: readonly Schemas['PolicyColumn'][];
}

/** The server sorts, searches and pages, so the browser holds a hundred rows however large the book. */
function PolicyTable({ result: { runId: id, groups }, columns }: Props) {
  const [{ search, group, sort, cursor }, change] = useAddress();
  const query = { search, group: group === undefined ? undefined : Number(group), sort, cursor, limit: 100 };
  const page = useQuery({
    queryKey: ['result', id, 'policies', query],
    queryFn: ({ signal }) =>
      dataOf(api.GET('/v1/runs/{id}/policies', { params: { path: { id }, query }, signal })),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
  const sortable = ({ key, label, scale }: Schemas['PolicyColumn']): Column<Row> => ({
    ...figure<Row>(
      label,
      (row) => scale * Number(row[key]),
      key === 'count' ? significant : decimal(scale === 1 ? 2 : 4),
    ),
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
            options={[
              ['', 'All'],
              ...groups.map(
                ({ labels }, place) =>
                  [String(place), Object.values(labels).join(', ') || 'No label'] as const,
              ),
            ]}
          />
        )}
      </div>
      <Loaded query={page}>
        {({ items, nextCursor }) => (
          <Table
            title="Policies"
            note="Present values, times each row’s count; a heading sorts the whole book"
            footnote="Delta and gamma are for 1%, vega for one point and rho for one basis point. The CSV file has them per unit move. A policy’s loss is before hedges and reinsurance, which the book’s loss is after."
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
              ...columns.map(sortable),
            ]}
          />
        )}
      </Loaded>
    </>
  );
}

function PolicyMonths({ runId: id, policy }: { runId: string; policy: string }) {
  const scenario = Math.max(1, Math.floor(Number(useAddress()[0].scenario)) || 1);
  const explanation = useQuery({
    queryKey: ['result', id, 'explain', policy, scenario],
    queryFn: () =>
      dataOf(
        api.GET('/v1/runs/{id}/explain/document', { params: { path: { id }, query: { policy, scenario } } }),
      ),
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
        {(document) => <DocumentView document={document} sections={document.sections} />}
      </Loaded>
    </>
  );
}

export function Policies(props: Props) {
  const [{ policy, sort }] = useAddress();
  const { runId, stresses } = props.result;
  if (policy) return <PolicyMonths runId={runId} policy={policy} />;
  const figure = sort?.replace(/^-/, '');
  const stress = stresses?.find(({ name }) => figure === `loss.${name}`);
  return stress && !props.columns.some(({ key }) => key === figure) ? (
    <StressNotKept runId={runId} name={stress.name} loss={stress.loss} />
  ) : (
    <PolicyTable {...props} />
  );
}
