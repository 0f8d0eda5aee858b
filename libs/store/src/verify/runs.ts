import type { EntityManager } from 'typeorm';
import { messageOf } from '#errors';
import { Approval, Stage, type AuditEntry, type ResultTableName, type Run } from '../entities.js';
import { hashOf } from '../hash.js';
import type { Repositories } from '../repositories/index.js';
import { standingRemoval, type RemovalDetails } from '../repositories/removals.repository.js';
import { ResultDigest } from '../result-digest.js';
import type { Report } from './problems.js';

/** What a stored result's figures and rows hash to now. */
async function rehashResult(
  tx: Repositories,
  runId: string,
  removal?: RemovalDetails,
): Promise<string | undefined> {
  const result = await tx.results.find(runId);
  if (!result) return undefined;
  const digest = new ResultDigest();
  for (const table of ['policies', 'scenarios'] as ResultTableName[]) {
    const columns = result.columns[table];
    if (columns) digest.add(table, columns, []);
    for await (const rows of tx.results.batches(table, runId)) digest.add(table, columns ?? [], rows);
  }
  if (removal && (await tx.results.rows('policies', runId, { limit: 1 })).items.length > 0)
    return 'rows that are recorded as gone';
  const hash = digest.finish(result.figures, removal && { policies: removal.rowsHash });
  return hash === result.hash ? hash : `not ${result.hash}`;
}

export async function verifyRun(
  tx: Repositories,
  manager: EntityManager,
  run: Run,
  entries: readonly AuditEntry[],
  report: Report,
): Promise<void> {
  const details = (...actions: string[]) =>
    entries
      .filter(({ action }) => actions.includes(action))
      .map((entry) => entry.details as Record<string, unknown>);
  const same = (a: unknown, b: unknown): boolean => hashOf(a ?? null) === hashOf(b ?? null);
  const [created] = details('run.queued', 'run.imported');
  if (!created) return report('run', run.id, 'the trail has no entry for it');
  const recorded = [
    created.kind,
    created.engineVersion,
    created.specHash,
    created.inputs,
    created.sources ?? [],
    created.replayOf,
    created.submittedBy ?? entries[0].actor,
  ];
  if (
    !same(recorded, [
      run.kind,
      run.engineVersion,
      hashOf(run.spec),
      run.inputs,
      run.sources,
      run.replayOf,
      run.submittedBy,
    ])
  )
    report('run', run.id, 'its specification, inputs or author are not those recorded');
  if (!same(created.release, run.release)) report('run', run.id, 'its release is not the one recorded');
  const stages = await manager.find(Stage, { where: { runId: run.id }, order: { stage: 'ASC' } });
  if (
    !same(
      stages.map(({ basis }) => hashOf(basis)),
      [created, ...details('run.advanced')].map(({ basisHash }) => basisHash),
    )
  )
    report('run', run.id, 'its resolved specification is not the one recorded');

  const lastState = entries.findLast(({ action }) =>
    /^run\.(queued|resumed|running|completed|failed|cancelled)$/.test(action),
  );
  if (lastState?.action.replace('resumed', 'queued') !== `run.${run.status}`)
    report('run', run.id, `its status is ${run.status}, but the trail says ${lastState?.action}`);
  const [completed] = details('run.completed');
  if (completed && !same(completed.warnings, run.warnings))
    report('run', run.id, 'its warnings are not those recorded');
  const removal = standingRemoval(entries)?.details as RemovalDetails | undefined;
  if ((await rehashResult(tx, run.id, removal).catch(messageOf)) !== completed?.resultHash)
    report('result', run.id, 'the stored result no longer matches its hash');

  const approval = await manager.findOneBy(Approval, { runId: run.id });
  const approved = entries.find(({ action }) => action === 'run.approved');
  const stated = approved && {
    attestation: null,
    ...approved.details,
    runId: run.id,
    approvedBy: approved.actor,
    approvedAt: approved.at,
  };
  if (!same(approval && { ...approval, seq: undefined }, stated))
    report('approval', run.id, 'the approval is not the one recorded');
}
