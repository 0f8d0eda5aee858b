import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, dataOf, type Run } from '../api/client.js';
import { POLL_MS, isActive } from '../api/queries.js';
import { entityOf, instant, nameOf, valuationDateOf, words } from '../ui/format.js';
import { Filter, Page, Pager, RunLink, Status, Tags, useAddress } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Table, text } from '../ui/table.js';

const KINDS = [
  'quarter',
  'entity',
  'capital',
  'valuation',
  'stress',
  'projection',
  'value-at-risk',
  'hedging',
  'calibration',
];
const STATUSES = ['queued', 'running', 'completed', 'failed', 'cancelled'];
const choices = (values: readonly string[]) => [
  ['', 'All'] as const,
  ...values.map((value) => [value, words(value)] as const),
];

export const RUN_COLUMNS = [
  text<Run>('Name', nameOf, (run) => (
    <span className="wrap">
      <Link href={`/runs/${run.runId}`} title={run.note ?? undefined}>
        {nameOf(run)}
      </Link>{' '}
      <Tags run={run} />
    </span>
  )),
  text<Run>('Kind', (run) => words(run.kind) + (run.replay ? ' (replay)' : '')),
  text<Run>('Entity', entityOf, (run) => <span className="wrap narrow">{entityOf(run)}</span>),
  text<Run>('Valuation date', valuationDateOf),
  text<Run>('Headline', ({ headline }) => headline && `${headline.label} ${headline.text}`),
  text<Run>(
    'Status',
    (run) => (run.approval ? (run.approval.supersededBy ? 'superseded' : 'approved') : run.status),
    (run) => <Status run={run} />,
  ),
  text<Run>(
    'Submitted',
    (run) => `${instant(run.submittedAt)} by ${run.submittedBy}`,
    (run) => (
      <span title={instant(run.submittedAt)}>
        {run.submittedAt.slice(0, 10)} by {run.submittedBy}
      </span>
    ),
  ),
  text<Run>(
    'Run',
    (run) => run.runId,
    (run) => <RunLink id={run.runId} />,
  ),
];

export function RunsPage() {
  const [{ search, tag, kind, status, cursor }] = useAddress();
  const query = { search, tag, kind, status: status as Run['status'] | undefined, cursor, limit: 50 };
  const runs = useQuery({
    queryKey: ['runs', query],
    queryFn: () => dataOf(api.GET('/v1/runs', { params: { query } })),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (state.data?.items.some(isActive) ? POLL_MS : 10_000),
  });
  return (
    <Page title="Runs">
      <div className="filters">
        <Filter name="search" label="Search" />
        <Filter name="tag" label="Tag" />
        <Filter name="kind" label="Kind" options={choices(KINDS)} />
        <Filter name="status" label="Status" options={choices(STATUSES)} />
      </div>
      <Loaded query={runs}>
        {({ items, nextCursor }) => (
          <Table
            title="Newest first"
            rows={items}
            columns={RUN_COLUMNS}
            actions={<Pager next={nextCursor} />}
            empty={search || tag || kind || status ? 'No run matches.' : 'Nothing has been run yet.'}
          />
        )}
      </Loaded>
    </Page>
  );
}
