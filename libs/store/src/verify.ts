// Checks the trail's chain, and then that what is stored is what the trail says was stored.
import { createHash } from 'node:crypto';
import type { EntityManager } from 'typeorm';
import { messageOf } from '#errors';
import { GENESIS, entryHash, type ChainHead } from './chain.js';
import {
  ApiKey,
  Approval,
  Dataset,
  Run,
  Stage,
  StoredInspection,
  StoredReading,
  type AuditEntry,
  type ResultTableName,
  type RunInput,
} from './entities.js';
import { canonicalJson, hashOf } from './hash.js';
import type { Repositories } from './repositories/index.js';
import { ResultDigest } from './result-digest.js';

export interface AuditProblem {
  readonly kind: 'entry' | 'head' | 'dataset' | 'reading' | 'run' | 'result' | 'approval' | 'key';
  /** An entry's number, or the id of the thing. */
  readonly subject: string;
  readonly cause: string;
}

export interface Verification {
  readonly ok: boolean;
  readonly head: ChainHead;
  readonly checked: { entries: number; datasets: number; runs: number };
  readonly problems: readonly AuditProblem[];
}

type Report = (kind: AuditProblem['kind'], subject: string, cause: string) => void;
type Trail = Map<string, AuditEntry[]>;

/** Names the first break only, since nothing after it can be vouched for. Gives the entries by subject. */
async function verifyChain(
  tx: Repositories,
  earlier: ChainHead | undefined,
  report: Report,
): Promise<{ trail: Trail; entries: number }> {
  const trail: Trail = new Map();
  let [entries, previous, broken] = [0, GENESIS, false];
  let atEarlierHead = earlier?.seq === 0 ? GENESIS : undefined;
  for await (const entry of tx.audit.all()) {
    const cause = broken ? undefined : breakAt(entry, entries + 1, previous);
    if (cause) report('entry', String(entries + 1), cause);
    broken ||= cause !== undefined;
    [entries, previous] = [entries + 1, entry.hash];
    if (Number(entry.seq) === earlier?.seq) atEarlierHead = entry.hash;
    trail.set(entry.subject, [...(trail.get(entry.subject) ?? []), entry]);
  }
  if (earlier && earlier.installation !== (await tx.installationId()))
    report('head', String(earlier.seq), 'the head is of another installation');
  else if (earlier && atEarlierHead === undefined)
    report(
      'head',
      String(earlier.seq),
      'the trail has been shortened: it no longer reaches the exported head',
    );
  else if (earlier && atEarlierHead !== earlier.hash)
    report('head', String(earlier.seq), 'the trail has been rewritten at or before the exported head');
  return { trail, entries };
}

function breakAt(entry: AuditEntry, seq: number, previous: string): string | undefined {
  if (Number(entry.seq) !== seq) return `the entry has been removed: the next is number ${entry.seq}`;
  if (entry.previousHash !== previous)
    return 'the entry is out of order, or the one before it has been replaced';
  return entryHash(entry) === entry.hash ? undefined : 'the entry has been altered';
}

async function digestOf(parts: AsyncIterable<Uint8Array>, tail = ''): Promise<string> {
  const hash = createHash('sha256');
  for await (const part of parts) hash.update(part);
  return hash.update(tail).digest('hex');
}

/** What a stored result's figures and rows hash to now. */
async function rehashResult(tx: Repositories, runId: string): Promise<string | undefined> {
  const result = await tx.results.find(runId);
  if (!result) return undefined;
  const digest = new ResultDigest();
  for (const table of ['policies', 'scenarios'] as ResultTableName[]) {
    const columns = result.columns[table];
    if (columns) digest.add(table, columns, []);
    for await (const rows of tx.results.batches(table, runId)) digest.add(table, columns ?? [], rows);
  }
  const hash = digest.finish(result.figures);
  return hash === result.hash ? hash : `not ${result.hash}`;
}

async function verifyRun(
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
  const stages = await manager.find(Stage, { where: { runId: run.id }, order: { stage: 'ASC' } });
  if (
    !same(
      stages.map(({ basis }) => hashOf(basis)),
      [created, ...details('run.advanced')].map(({ basisHash }) => basisHash),
    )
  )
    report('run', run.id, 'its resolved specification is not the one recorded');

  const lastState = entries.findLast(({ action }) =>
    /^run\.(queued|running|completed|failed|cancelled)$/.test(action),
  );
  if (lastState?.action !== `run.${run.status}`)
    report('run', run.id, `its status is ${run.status}, but the trail says ${lastState?.action}`);
  const [completed] = details('run.completed');
  if (completed && !same(completed.warnings, run.warnings))
    report('run', run.id, 'its warnings are not those recorded');
  if ((await rehashResult(tx, run.id).catch(messageOf)) !== completed?.resultHash)
    report('result', run.id, 'the stored result no longer matches its hash');

  const approval = await manager.findOneBy(Approval, { runId: run.id });
  const approved = entries.find(({ action }) => action === 'run.approved');
  const stated = approved && {
    ...approved.details,
    runId: run.id,
    approvedBy: approved.actor,
    approvedAt: approved.at,
  };
  if (!same(approval && { ...approval, seq: undefined }, stated))
    report('approval', run.id, 'the approval is not the one recorded');
}

/** What an upload's entry says of how the file was read. A bundle's files are stored unread. */
type UploadDetails = Partial<Pick<RunInput, 'readingId' | 'readingHash'> & { inspectionHash: string }>;

async function verifyInspections(
  manager: EntityManager,
  uploads: readonly UploadDetails[],
  report: Report,
): Promise<void> {
  const recorded = new Map(uploads.map(({ readingId, inspectionHash }) => [readingId, inspectionHash]));
  for (const { readingId, account } of await manager.find(StoredInspection)) {
    const hash = hashOf(account);
    if (!recorded.has(readingId) || hash !== (recorded.get(readingId) ?? hash))
      report('reading', readingId, 'the account of how a file was read is not the one recorded');
    recorded.delete(readingId);
  }
  for (const [readingId, hash] of recorded)
    if (readingId && hash)
      report('reading', readingId, 'the account of how a file was read has been removed');
}

async function verifyReadings(
  tx: Repositories,
  manager: EntityManager,
  uses: readonly UploadDetails[],
  report: Report,
): Promise<void> {
  const recorded = new Map(
    uses.flatMap(({ readingId, readingHash }) =>
      readingId && readingHash ? [[readingId, readingHash]] : [],
    ),
  );
  for (const { id } of await manager.find(StoredReading, { select: { id: true } })) {
    const { content, chunkCount, hash, fileName } = await manager.findOneByOrFail(StoredReading, { id });
    const found = await digestOf(
      tx.datasets.chunks({ reading: id, first: 0, count: chunkCount }),
      canonicalJson(content),
    ).catch(messageOf);
    if (found !== hash || found !== (recorded.get(id) ?? hash))
      report('reading', id, `the parsed form of ${fileName} no longer matches its hash`);
    recorded.delete(id);
  }
  for (const id of recorded.keys()) report('reading', id, 'a parsed input has been removed');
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
