import { Link, useLocation } from 'wouter';
import { api, at, replay, type Run } from '../api/client.js';
import { isActive, useMay, useResult, useRun } from '../api/queries.js';
import { tabsOf, type Tab } from '../results/tabs.js';
import { describeRun, instant, short } from '../ui/format.js';
import { Page, RunLink, Status, Tabs } from '../ui/layout.js';
import { Action, Download, Loaded, Problem, Warnings } from '../ui/states.js';
import { Approval } from './run-approval.js';
import { Label } from './run-label.js';
import { Lineage } from './run-lineage.js';
import { Progress } from './run-progress.js';

function Actions({ run }: { run: Run }) {
  const [, navigate] = useLocation();
  const [mayRun, mayReplay, mayExport] = [useMay('run'), useMay('replay'), useMay('personal')];
  const { runId: id } = run;
  const done = run.status === 'completed';
  return (
    <>
      {done && (
        <>
          <Download path={`/v1/runs/${id}/report?format=html`} name={`report-${short(id)}.html`}>
            Report
          </Download>
          <Download path={`/v1/runs/${id}/report?format=xlsx`} name={`report-${short(id)}.xlsx`}>
            Workbook
          </Download>
          {run.kind === 'hedging' && (
            <Download path={`/v1/runs/${id}/scenarios?format=csv`} name="paths.csv">
              Paths
            </Download>
          )}
          {run.kind === 'value-at-risk' && (
            <Download path={`/v1/runs/${id}/scenarios?format=csv`} name="scenarios.csv">
              Scenarios
            </Download>
          )}
        </>
      )}
      {done && mayExport && !run.removed && (
        <Download path={`/v1/runs/${id}/bundle`} name={`run-${short(id)}.highwater.gz`}>
          Bundle
        </Download>
      )}
      {done && (
        <Link className="button" href={`/audit/compare?before=${id}`}>
          Compare
        </Link>
      )}
      {done && mayReplay && (
        <Action run={async () => navigate(`/runs/${(await replay(id)).runId}`)}>Replay</Action>
      )}
      {mayRun && done && run.kind === 'quarter' && (
        <Link className="button" href={`/new?next=${id}`}>
          Start next quarter
        </Link>
      )}
      {mayRun && (
        <Link className="button" href={`/new?from=${id}`}>
          Start from this
        </Link>
      )}
      {mayRun && isActive(run) && (
        <Action run={() => api.POST('/v1/runs/{id}/cancel', at(id))}>Cancel run</Action>
      )}
      {mayRun && !done && !isActive(run) && (
        <Action run={() => api.POST('/v1/runs/{id}/resume', at(id))}>Resume</Action>
      )}
    </>
  );
}

function ReplayNotice({ run: { runId, replay } }: { run: Run }) {
  if (!replay) return null;
  return (
    <div
      className={replay.identical === null ? 'notice' : replay.identical ? 'notice good' : 'notice bad'}
      role="status"
    >
      This is a replay of <RunLink id={replay.of} />.{' '}
      {replay.identical && 'The result is identical, bit for bit.'}
      {replay.identical === false && (
        <Link href={`/audit/compare?before=${replay.of}&after=${runId}`}>
          The bits differ: see whether the figures agree.
        </Link>
      )}
    </div>
  );
}

function Sections({ run, tabs, tab }: { run: Run; tabs: readonly Tab[]; tab?: string }) {
  const all: Tab[] = [
    ...tabs,
    ['lineage', 'Lineage', () => <Lineage run={run} />],
    ['progress', 'Progress', () => <Progress run={run} />],
  ];
  const [path, , view] = all.find(([name]) => name === tab) ?? (tabs.length > 0 ? all[0] : all[1]);
  return (
    <>
      <Tabs base={`/runs/${run.runId}`} tabs={all} current={path} />
      {view()}
    </>
  );
}

const Completed = ({ run, tab }: { run: Run; tab?: string }) => (
  <Loaded query={useResult(run.runId)}>
    {([document, result]) => <Sections run={run} tabs={tabsOf(document, result)} tab={tab} />}
  </Loaded>
);

export const RunPage = ({ id, tab }: { id: string; tab?: string }) => (
  <Loaded query={useRun(id)}>
    {(run) => (
      <Page title={describeRun(run)} actions={<Actions run={run} />}>
        <p className="facts">
          <Status run={run} />
          <span>
            Submitted {instant(run.submittedAt)} by {run.submittedBy}
          </span>
          {run.resultHash && (
            <span>
              Result hash{' '}
              <span className="id" title={run.resultHash}>
                {run.resultHash.slice(0, 16)}
              </span>
            </span>
          )}
        </p>
        <Label run={run} />
        <ReplayNotice run={run} />
        <Approval run={run} />
        <Problem error={run.error === null ? null : new Error(run.error)} />
        <Warnings warnings={run.warnings} />
        {run.status === 'completed' ? (
          <Completed run={run} tab={tab} />
        ) : (
          <Sections run={run} tabs={[]} tab={tab} />
        )}
      </Page>
    )}
  </Loaded>
);
