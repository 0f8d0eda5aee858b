// Checks the trail's chain, and then that what is stored is what the trail says was stored.
import type { EntityManager } from 'typeorm';
import type { ChainHead } from '../chain.js';
import { ApiKey, Dataset, Run, type AuditEntry } from '../entities.js';
import { hashOf } from '../hash.js';
import type { Repositories } from '../repositories/index.js';
import { verifyChain } from './chain.js';
import { digestOf, verifyInspections, verifyReadings, type UploadDetails } from './inputs.js';
import type { AuditProblem, Report } from './problems.js';
import { verifyRun } from './runs.js';

export type { AuditProblem };

export interface Verification {
  readonly ok: boolean;
  readonly head: ChainHead;
  readonly checked: { entries: number; datasets: number; runs: number };
  readonly problems: readonly AuditProblem[];
}

/** `tx` and `manager` must be one snapshot, so that work in progress is not taken for tampering. */
export async function verify(
  tx: Repositories,
  manager: EntityManager,
  earlier?: ChainHead,
): Promise<Verification> {
  const problems: AuditProblem[] = [];
  const report: Report = (kind, subject, cause) => problems.push({ kind, subject, cause });
  const { trail, entries } = await verifyChain(tx, earlier, report);
  const take = (subject: string): AuditEntry[] => {
    const found = trail.get(subject) ?? [];
    trail.delete(subject);
    return found;
  };

  const datasets = await manager.find(Dataset);
  const uploads: UploadDetails[] = [];
  for (const { id, name } of datasets) {
    const entries = take(id);
    for (const { details } of entries) uploads.push(details);
    if (entries.length === 0) report('dataset', id, `the trail has no entry for ${name}`);
    if ((await digestOf(tx.datasets.bytes(id))) !== id)
      report('dataset', id, `the bytes of ${name} no longer match their hash`);
  }
  const runs = await manager.find(Run, { order: { seq: 'ASC' } });
  await verifyReadings(tx, manager, [...uploads, ...runs.flatMap(({ inputs }) => inputs)], report);
  await verifyInspections(manager, uploads, report);
  for (const run of runs) await verifyRun(tx, manager, run, take(run.id), report);
  for (const { id, name, role, revokedAt } of await manager.find(ApiKey)) {
    const [created, revoked] = take(id);
    if (
      !created ||
      hashOf({ role: 'admin', ...created.details }) !== hashOf({ name, role }) ||
      !revoked !== !revokedAt
    )
      report('key', id, `the key "${name}" is not as recorded`);
  }
  for (const [subject, [{ action }]] of trail)
    report(
      action.split('.')[0] as AuditProblem['kind'],
      subject,
      'the trail records it, but it has been removed',
    );

  const head = { installation: await tx.installationId(), ...(await tx.audit.head()) };
  return {
    ok: problems.length === 0,
    head,
    checked: { entries, datasets: datasets.length, runs: runs.length },
    problems,
  };
}
