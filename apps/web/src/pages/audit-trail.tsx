import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, dataOf, type Schemas } from '../api/client.js';
import { instant, short, whole } from '../ui/format.js';
import { Pager, RunLink } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

function Subject({ entry: { action, subject } }: { entry: Schemas['AuditEntryView'] }) {
  if (action.startsWith('run.')) return <RunLink id={subject} />;
  return action.startsWith('dataset.') ? (
    <Link className="id" href={`/data/${subject}`}>
      {short(subject)}
    </Link>
  ) : (
    <span className="id">{short(subject)}</span>
  );
}

const detailOf = ({ details: { name, reason, error, kind } }: Schemas['AuditEntryView']) =>
  [name, reason, error, kind].find((value) => typeof value === 'string');

export function Trail({
  query,
}: {
  query: Partial<Record<'subject' | 'actor' | 'action' | 'from' | 'to' | 'cursor', string>>;
}) {
  const entries = useQuery({
    queryKey: ['audit', query],
    queryFn: () => dataOf(api.GET('/v1/audit', { params: { query } })),
    placeholderData: keepPreviousData,
  });
  return (
    <Loaded query={entries}>
      {({ items, nextCursor }) => (
        <Table
          wide
          title="Audit trail"
          note="Newest first"
          rows={items}
          actions={<Pager next={nextCursor} />}
          columns={(column) => [
            column.figure('Entry', ({ seq }) => seq, whole),
            column.text('Time', ({ at }) => instant(at)),
            column.text('Actor', ({ actor }) => actor),
            column.text('Action', ({ action }) => action),
            column.text(
              'Subject',
              ({ subject }) => subject,
              (entry) => <Subject entry={entry} />,
            ),
            column.text('Detail', detailOf),
            column.text(
              'Hash',
              ({ hash }) => hash,
              ({ hash }) => <span className="id">{hash.slice(0, 16)}</span>,
            ),
          ]}
        />
      )}
    </Loaded>
  );
}
