// Checks the trail's chain, and then that what is stored is what the trail says was stored.
import type { EntityManager } from 'typeorm';
import type { ChainHead } from '../chain.js';
import { ApiKey, Dataset, Run, type AuditEntry } from '../entities.js';
import { hashOf, sha256 } from '../hash.js';
import type { Repositories } from '../repositories/index.js';
import {
  isRemoval,
  removalOf,
  standingRemoval,
  type Removal,
  type RemovalDetails,
} from '../repositories/removals.repository.js';
import { verifyBases } from './bases.js';
import { verifyChain } from './chain.js';
import { digestOf, verifyInspections, verifyReadings, type UploadDetails } from './inputs.js';
import type { AuditProblem, Report } from './problems.js';
import { verifyRun } from './runs.js';
import { verifySignatures } from './signatures.js';

export type { AuditProblem };

export interface Verification {
  readonly ok: boolean;
  readonly head: ChainHead;
  readonly checked: { entries: number; datasets: number; runs: number };
  readonly problems: readonly AuditProblem[];
  /** What the trail says was erased or archived, and so was not checked. */
  readonly gone: readonly (Removal & { readonly kind: 'dataset' | 'run'; readonly subject: string })[];
  /** The public keys that the approvals were signed with. */
  readonly signers: readonly string[];
}

/** What the one who asks has kept where the database's owner cannot reach it. */
export interface Expected {
  readonly head?: ChainHead;
  /** The public keys that the installation has had. */
  readonly signers?: readonly string[];
}

/** `tx` and `manager` must be one snapshot, so that work in progress is not taken for tampering. */
export async function verify(
  tx: Repositories,
  manager: EntityManager,
  expected: Expected = {},
): Promise<Verification> {
  const problems: AuditProblem[] = [];
  const report: Report = (kind, subject, cause) => problems.push({ kind, subject, cause });
  const { trail, entries } = await verifyChain(tx, expected.head, report);
  const signers = await verifySignatures(tx, manager, trail, expected, report);
  const gone: Verification['gone'][number][] = [];
  const take = (subject: string): AuditEntry[] => {
    const found = trail.get(subject) ?? [];
    trail.delete(subject);
    return found;
  };

  const noteIfGone = (kind: 'dataset' | 'run', entries: readonly AuditEntry[]): boolean => {
    const entry = standingRemoval(entries);
    if (entry) gone.push({ kind, subject: entry.subject, ...removalOf(entry) });
    return entry !== undefined;
  };

  const removedReadings = new Set<string>();
  const datasets = await manager.find(Dataset);
  const uploads: UploadDetails[] = [];
  for (const { id, name } of datasets) {
    const entries = take(id);
    for (const { details } of entries.slice(entries.findLastIndex(isRemoval) + 1)) uploads.push(details);
    for (const { details } of entries.filter(isRemoval))
      for (const reading of (details as RemovalDetails).readings ?? []) removedReadings.add(reading);
    if (entries.length === 0) report('dataset', id, `the trail has no entry for ${name}`);
    const digest = await digestOf(tx.datasets.bytes(id));
    if (noteIfGone('dataset', entries)) {
      if (digest !== sha256('')) report('dataset', id, `${name} is recorded as gone, but has bytes`);
    } else if (digest !== id) report('dataset', id, `the bytes of ${name} no longer match their hash`);
  }
  const runs = await manager.find(Run, { order: { seq: 'ASC' } });
  await verifyReadings(
    tx,
    manager,
    [...uploads, ...runs.flatMap(({ inputs }) => inputs)],
    removedReadings,
    report,
  );
  await verifyInspections(manager, uploads, report);
  for (const run of runs) {
    const entries = take(run.id);
    noteIfGone('run', entries);
    await verifyRun(tx, manager, run, entries, report);
  }
  for (const { id, name, role, person, revokedAt } of await manager.find(ApiKey)) {
    const [created, revoked] = take(id);
    if (
      !created ||
      hashOf({ role: 'admin', person: null, ...created.details }) !== hashOf({ name, role, person }) ||
      !revoked !== !revokedAt
    )
      report('key', id, `the key "${name}" is not as recorded`);
  }
  const ofBases = await verifyBases(tx, take, expected, report);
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
    gone,
    signers: [...new Set([...signers, ...ofBases])],
  };
}
