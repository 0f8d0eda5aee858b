import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api, dataOf } from '../api/client.js';
import { policyLink } from '../results/document.js';
import { cents, instant, whole, words } from '../ui/format.js';
import { Filter, Page, Pager, RunLink, Tabs, useAddress } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table, figure } from '../ui/table.js';
import { Compare } from './audit-compare.js';
import { Trail } from './audit-trail.js';
import { Verify } from './audit-verify.js';

const MAIN_FIGURES = [
  'accountValue',
  'claims',
  'riderFees',
  'guaranteeValue',
  'standardError',
  'bestEstimate',
];

function Entries() {
  const [{ actor, action, from, to, cursor }] = useAddress();
  const actions = [
    'dataset.uploaded',
    'dataset.erased',
    'run.archived',
    'run.queued',
    'run.completed',
    'run.failed',
    'run.cancelled',
    'run.resumed',
    'run.approved',
    'run.imported',
    'key.created',
    'key.revoked',
  ];
  return (
    <>
      <div className="filters">
        <Filter name="actor" label="Actor" />
        <Filter
          name="action"
          label="Action"
          options={[['', 'All'], ...actions.map((name) => [name, name] as const)]}
        />
        <Filter name="from" label="From" type="date" />
        <Filter name="to" label="To" type="date" />
      </div>
      <Trail query={{ actor, action, from, to, cursor }} />
    </>
  );
}

function PolicyHistory() {
  const [{ policy: id = '', cursor }] = useAddress();
  const history = useQuery({
    queryKey: ['history', id, cursor],
    queryFn: () =>
      dataOf(api.GET('/v1/policies/{id}/history', { params: { path: { id }, query: { cursor } } })),
    enabled: id !== '' && !/^\.\.?$/.test(id),
    placeholderData: keepPreviousData,
  });
  return (
    <>
      <div className="filters">
        <Filter name="policy" label="Policy id" />
      </div>
      {history.isEnabled ? (
        <Loaded query={history}>
          {({ items, nextCursor }) => (
            <Table
              title="Value in every run"
              note="In the book’s currency"
              rows={items}
              empty="No completed run holds this policy."
              actions={<Pager next={nextCursor} />}
              columns={(column) => [
                column.text(
                  'Run',
                  (row) => row.runId,
                  (row) => <RunLink id={String(row.runId)} />,
                ),
                column.text('Kind', (row) => words(String(row.kind))),
                column.text('Valuation date', (row) => row.valuationDate),
                column.text('Finished', (row) => instant(String(row.finishedAt))),
                ...MAIN_FIGURES.map((key) =>
                  figure<(typeof items)[number]>(words(key), (row) => row[key], cents),
                ),
                column.text(
                  '',
                  () => '',
                  (row) => policyLink(String(row.runId), id, 'Months'),
                ),
              ]}
            />
          )}
        </Loaded>
      ) : (
        <Empty>Enter a policy’s id.</Empty>
      )}
    </>
  );
}

function Approvals() {
  const [{ valuationDate, knownAt }] = useAddress();
  const query = { valuationDate, knownAt };
  const approvals = useQuery({
    queryKey: ['approvals', query],
    queryFn: () => dataOf(api.GET('/v1/approvals', { params: { query } })),
  });
  return (
    <>
      <div className="filters">
        <Filter name="valuationDate" label="Valuation date" type="date" />
        <Filter name="knownAt" label="As known on" type="date" />
      </div>
      <Loaded query={approvals}>
        {({ items }) => (
          <Table
            title="Approved figures"
            rows={items}
            empty="None had been approved."
            columns={(column) => [
              column.text('Valuation date', (row) => row.valuationDate),
              column.text('Entity', (row) => row.entity),
              column.text('Kind', (row) => words(row.kind)),
              column.text(
                'Run',
                (row) => row.runId,
                (row) => <RunLink id={row.runId} />,
              ),
              column.text('Approved by', (row) => row.approvedBy),
              column.text('Approved', (row) => instant(row.approvedAt)),
              column.figure(
                'Best estimate',
                ({ result }) => ('totals' in result ? result.totals.bestEstimate : null),
                whole,
              ),
              column.figure('SCR', ({ result }) => ('capital' in result ? result.capital.scr : null), whole),
              column.text('Note or reason', (row) => row.reason),
            ]}
          />
        )}
      </Loaded>
    </>
  );
}

const TABS = [
  ['trail', 'Trail', Entries],
  ['policy', 'Policy history', PolicyHistory],
  ['compare', 'Compare runs', Compare],
  ['approvals', 'Approvals', Approvals],
  ['verify', 'Verify', Verify],
] as const;

export function AuditPage({ tab }: { tab?: string }) {
  const [path, , View] = TABS.find(([name]) => name === tab) ?? TABS[0];
  return (
    <Page title="Audit">
      <Tabs base="/audit" tabs={TABS} current={path} />
      <View />
    </Page>
  );
}
