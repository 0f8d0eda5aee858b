import { In, type EntityManager } from 'typeorm';
import { AuditEntry, DatasetPart, PolicyResult, StoredPartial, StoredReading } from '../entities.js';
import { ResultDigest } from '../result-digest.js';
import { AuditRepository } from './audit.repository.js';
import { ResultsRepository, type FigureRow } from './results.repository.js';

/** That a file's contents, or a run's rows by policy, are gone. An archived one comes back with its bundle. */
export interface Removal {
  readonly how: 'erased' | 'archived';
  readonly at: string;
  readonly by: string;
  /** Why it was erased, or where its bundle is kept. */
  readonly reason: string;
}

export interface RemovalDetails {
  readonly reason: string;
  /** Of a dataset: its parsed forms. */
  readonly readings?: readonly string[];
  /** Of a run: what its rows by policy hashed to, so that the rest can still be held against its resultHash. */
  readonly rowsHash?: string;
}

const REMOVING = ['dataset.erased', 'dataset.archived', 'run.erased', 'run.archived'];
const RESTORING = ['dataset.uploaded', 'run.restored'];

export const isRemoval = ({ action }: AuditEntry): boolean => REMOVING.includes(action);

/** Among one subject's entries, oldest first: the removal that still stands. */
export function standingRemoval(entries: readonly AuditEntry[]): AuditEntry | undefined {
  const last = entries.findLast((entry) => isRemoval(entry) || RESTORING.includes(entry.action));
  return last && isRemoval(last) ? last : undefined;
}

export const removalOf = ({ action, at, actor, details }: AuditEntry): Removal => ({
  how: action.split('.')[1] as Removal['how'],
  at: at.toISOString(),
  by: actor,
  reason: (details as RemovalDetails).reason,
});

/** The trail is the only record of what is gone. Use the methods that change anything inside a transaction. */
export class RemovalsRepository {
  constructor(private readonly manager: EntityManager) {}

  /** Of datasets or runs. Those that are whole are left out. */
  async of(subjects: readonly string[]): Promise<Map<string, Removal>> {
    return new Map(
      [...(await this.entries(subjects))].map(([subject, entry]) => [subject, removalOf(entry)]),
    );
  }

  async find(subject: string): Promise<Removal | null> {
    return (await this.of([subject])).get(subject) ?? null;
  }

  /** Deletes the files' bytes, parsed forms and previews, and the runs' rows by policy and partials. */
  async remove(
    actor: string,
    how: Removal['how'],
    { datasets, runs }: Record<'datasets' | 'runs', readonly string[]>,
    facts: { reason: string; bundleHash?: string },
  ): Promise<void> {
    await this.passTriggers();
    const entries: [action: string, subject: string, details: RemovalDetails][] = [];
    const earlier = await this.entries(runs);
    for (const runId of runs) {
      const archived = earlier.get(runId)?.details as RemovalDetails | undefined;
      const rowsHash = archived ? archived.rowsHash : await this.hashOfPolicies(runId);
      for (const entity of [PolicyResult, StoredPartial]) await this.manager.delete(entity, { runId });
      entries.push([`run.${how}`, runId, { ...facts, rowsHash }]);
    }
    for (const datasetId of datasets) {
      const found = await this.manager.find(StoredReading, { select: { id: true }, where: { datasetId } });
      const readings = found.map(({ id }) => id);
      for (const table of ['inspections', 'reading_chunks'])
        await this.manager.query(`DELETE FROM ${table} WHERE reading_id = ANY($1)`, [readings]);
      for (const entity of [StoredReading, DatasetPart]) await this.manager.delete(entity, { datasetId });
      entries.push([`dataset.${how}`, datasetId, { ...facts, readings }]);
    }
    for (const entry of entries) await new AuditRepository(this.manager).record(actor, ...entry);
  }

  /** Puts an archived run's rows by policy back. */
  async restore(actor: string, runId: string, batches: AsyncIterable<readonly FigureRow[]>): Promise<void> {
    await this.passTriggers();
    let next = 0;
    for await (const rows of batches) {
      await new ResultsRepository(this.manager).addRows('policies', runId, next, rows);
      next += rows.length;
    }
    await new AuditRepository(this.manager).record(actor, 'run.restored', runId);
  }

  private async passTriggers(): Promise<void> {
    await this.manager.query("SELECT set_config('highwater.audited_removal', 'on', true)");
  }

  private async entries(subjects: readonly string[]): Promise<Map<string, AuditEntry>> {
    const all = await this.manager.find(AuditEntry, {
      where: { subject: In(subjects), action: In([...REMOVING, ...RESTORING]) },
      order: { seq: 'ASC' },
    });
    const latest = new Map(all.map((entry) => [entry.subject, entry]));
    return new Map([...latest].filter(([, entry]) => isRemoval(entry)));
  }

  private async hashOfPolicies(runId: string): Promise<string | undefined> {
    const results = new ResultsRepository(this.manager);
    const columns = (await results.find(runId))?.columns.policies;
    if (!columns) return undefined;
    const digest = new ResultDigest();
    digest.add('policies', columns, []);
    for await (const rows of results.batches('policies', runId)) digest.add('policies', columns, rows);
    return digest.hashOfRows('policies');
  }
}
