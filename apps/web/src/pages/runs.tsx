import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link, useLocation } from 'wouter';
import { api, dataOf, type Run } from '../api/client.js';
import { POLL_MS, isActive, useMay } from '../api/queries.js';
import { TEMPLATES } from '../form/templates.js';
import { decimal, instant, valuationDateOf, words } from '../ui/format.js';
import { Filter, Page, Pager, RunLink, Status, useAddress } from '../ui/layout.js';
import { Action, Loaded } from '../ui/states.js';
import { Table, figure, text } from '../ui/table.js';

const STATUSES = ['queued', 'running', 'completed', 'failed', 'cancelled'];
const choices = (values: readonly string[]) => [
  ['', 'All'] as const,
  ...values.map((value) => [value, words(value)] as const),
];

export const RUN_COLUMNS = [
  text<Run>(
    'Run',
    (run) => run.runId,
    (run) => <RunLink id={run.runId} />,
  ),
  text<Run>('Kind', (run) => words(run.kind) + (run.replay ? ' (replay)' : '')),
  text<Run>('Valuation date', valuationDateOf),
  text<Run>(
    'Status',
    (run) => run.status,
    (run) => <Status run={run} />,
  ),
  text<Run>('Main input', (run) => run.inputs.at(0)?.fileName),
  text<Run>('Submitted by', (run) => run.submittedBy),
  text<Run>('Submitted', (run) => instant(run.submittedAt)),
  figure<Run>(
    'Seconds',
    ({ startedAt, finishedAt }) =>
      startedAt && finishedAt ? (Date.parse(finishedAt) - Date.parse(startedAt)) / 1000 : null,
    decimal(1),
  ),
];

function Welcome() {
  const [, navigate] = useLocation();
  if (!useMay('run')) return 'Nothing has been run yet.';
  const load = async (): Promise<void> =>
    navigate(`/runs/${await (await import('../form/example.js')).loadExample()}`);
  return (
    <>
      <p>
        Nothing has been run yet. <Link href="/data">Upload your own files</Link>, or start with two quarters
        of a made-up insurer.
      </p>
      <Action primary run={load}>
        Load the example quarter
      </Action>
    </>
  );
}

export function RunsPage() {
  const [{ search, kind, status, cursor }] = useAddress();
  const query = { search, kind, status: status as Run['status'] | undefined, cursor, limit: 50 };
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
        <Filter name="kind" label="Kind" options={choices(Object.keys(TEMPLATES))} />
        <Filter name="status" label="Status" options={choices(STATUSES)} />
      </div>
      <Loaded query={runs}>
        {({ items, nextCursor }) => (
          <Table
            title="Newest first"
            rows={items}
            columns={RUN_COLUMNS}
            actions={<Pager next={nextCursor} />}
            empty={search || kind || status ? 'No run matches.' : <Welcome />}
          />
        )}
      </Loaded>
    </Page>
  );
}
