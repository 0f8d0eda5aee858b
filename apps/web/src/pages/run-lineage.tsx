import { Link } from 'wouter';
import type { Run } from '../api/client.js';
import { useRun } from '../api/queries.js';
import { describeRun } from '../ui/format.js';
import { Panel, Panels, RunLink } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Trail } from './audit-trail.js';

const Source = ({ id }: { id: string }) => (
  <Loaded query={useRun(id)}>{(run) => <Inputs run={run} />}</Loaded>
);

/** A run's files, and those of the runs that it rests on, back to the raw data. */
const Inputs = ({ run }: { run: Run }) => (
  <ul className="tree">
    {run.inputs.map(({ path, fileName, datasetId }) => (
      <li key={path}>
        <span className="note">{path}</span> <Link href={`/data/${datasetId}`}>{fileName}</Link>{' '}
        <span className="id note">{datasetId.slice(0, 16)}</span>
      </li>
    ))}
    {run.sources.map(({ path, kind, runId }) => (
      <li key={path}>
        <span className="note">{path}</span> {kind} <RunLink id={runId} />
        <Source id={runId} />
      </li>
    ))}
  </ul>
);

export const Lineage = ({ run }: { run: Run }) => (
  <Panels>
    <Panel
      title="Inputs"
      note={`${describeRun(run)}, on engine ${run.engineVersion}${run.kernels.length > 0 ? ` (kernel: ${run.kernels.join(', ')})` : ''}`}
    >
      <Inputs run={run} />
    </Panel>
    <Panel title="Specification">
      <pre tabIndex={0}>{JSON.stringify(run.spec, null, 2)}</pre>
    </Panel>
    <Trail query={{ subject: run.runId }} />
  </Panels>
);
