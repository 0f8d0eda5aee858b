import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, at, dataOf, type Run } from '../api/client.js';
import { useMay, useMe } from '../api/queries.js';
import { entityOf, instant, valuationDateOf } from '../ui/format.js';
import { RunLink } from '../ui/layout.js';
import { Action, Loaded } from '../ui/states.js';

function Approve({ run }: { run: Run }) {
  const [reason, setReason] = useState('');
  const [sure, setSure] = useState(false);
  const valuationDate = valuationDateOf(run);
  const entity = entityOf(run);
  const approvals = useQuery({
    queryKey: ['approvals', valuationDate, entity],
    queryFn: () => dataOf(api.GET('/v1/approvals', { params: { query: { valuationDate, entity } } })),
  });
  return (
    <Loaded query={approvals}>
      {({ items }) => {
        const supersedes = items.find((other) => other.kind === run.kind)?.runId;
        return (
          <div className="notice approve">
            {supersedes ? (
              <span>
                This would restate the approved run <RunLink id={supersedes} />.
              </span>
            ) : (
              <span>Not yet approved.</span>
            )}
            <label className="filter">
              <span>{supersedes ? 'Reason' : 'Note'}</span>
              <input size={40} value={reason} onChange={({ target }) => setReason(target.value)} />
            </label>
            <label>
              <input type="checkbox" checked={sure} onChange={({ target }) => setSure(target.checked)} /> I
              understand that this cannot be undone
            </label>
            <Action
              disabled={!sure}
              primary
              run={() =>
                api.POST('/v1/runs/{id}/approve', {
                  ...at(run.runId),
                  body: { supersedes, reason: reason.trim() || undefined },
                })
              }
            >
              Approve
            </Action>
          </div>
        );
      }}
    </Loaded>
  );
}

export function Approval({ run }: { run: Run }) {
  const [may, me] = [useMay('approve'), useMe().data?.actor];
  const { approval } = run;
  if (!approval) {
    const eligible = run.status === 'completed' && valuationDateOf(run) && !run.replay && !run.importedFrom;
    return may && eligible && me !== run.submittedBy ? <Approve run={run} /> : null;
  }
  const { attestation } = approval;
  return (
    <div className={approval.supersededBy ? 'notice' : 'notice good'} role="status">
      Approved by {approval.approvedBy} on {instant(approval.approvedAt)}
      {approval.supersedes && (
        <>
          , restating <RunLink id={approval.supersedes} />
        </>
      )}
      {approval.reason ? `: ${approval.reason}` : '.'}{' '}
      {attestation?.issuedBy && (
        <>
          That identity {attestation.person && `is ${attestation.person}’s, and `}was issued by{' '}
          {attestation.issuedBy}
          {attestation.issuedByAuthor && ', who is the run’s author'}.{' '}
        </>
      )}
      {approval.supersededBy && (
        <>
          It has since been restated by <RunLink id={approval.supersededBy} />.
        </>
      )}
    </div>
  );
}
