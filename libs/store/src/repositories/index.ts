import type { EntityManager } from 'typeorm';
import { Installation } from '../entities.js';
import { ApprovalsRepository } from './approvals.repository.js';
import { AuditRepository } from './audit.repository.js';
import { BasesRepository } from './bases.repository.js';
import { DatasetsRepository } from './datasets.repository.js';
import { KeysRepository } from './keys.repository.js';
import { LabelsRepository } from './labels.repository.js';
import { RemovalsRepository } from './removals.repository.js';
import { ResultsRepository } from './results.repository.js';
import { RunsRepository } from './runs.repository.js';
import { ShardsRepository } from './shards.repository.js';

/** The repositories, on the pool or inside one transaction. */
export class Repositories {
  readonly approvals: ApprovalsRepository;
  readonly audit: AuditRepository;
  readonly bases: BasesRepository;
  readonly datasets: DatasetsRepository;
  readonly keys: KeysRepository;
  readonly labels: LabelsRepository;
  readonly removals: RemovalsRepository;
  readonly results: ResultsRepository;
  readonly runs: RunsRepository;
  readonly shards: ShardsRepository;

  constructor(private readonly manager: EntityManager) {
    this.approvals = new ApprovalsRepository(manager);
    this.audit = new AuditRepository(manager);
    this.bases = new BasesRepository(manager);
    this.datasets = new DatasetsRepository(manager);
    this.keys = new KeysRepository(manager);
    this.labels = new LabelsRepository(manager);
    this.removals = new RemovalsRepository(manager);
    this.results = new ResultsRepository(manager);
    this.runs = new RunsRepository(manager);
    this.shards = new ShardsRepository(manager);
  }

  async installation(): Promise<Installation> {
    return (await this.manager.find(Installation))[0];
  }

  async installationId(): Promise<string> {
    return (await this.installation()).id;
  }

  /** True for one caller in each interval, among all processes. */
  async takeTurnToReconcile(intervalMs: number): Promise<boolean> {
    const [, taken] = await this.manager.query<[unknown, number]>(
      `UPDATE installation SET reconciled_at = now()
       WHERE reconciled_at IS NULL OR abs(extract(epoch FROM now() - reconciled_at)) * 1000 >= $1`,
      [intervalMs],
    );
    return taken > 0;
  }

  /**
   * A transaction that waits for any other of the same name, in any process. Inside it, use only `tx`. `idleMs` is how
   * long it may stay silent before Postgres ends it, where the store's own limit will not do; 0 is for ever.
   */
  exclusively<T>(name: string, action: (tx: Repositories) => Promise<T>, idleMs?: number): Promise<T> {
    return this.manager.transaction(async (manager) => {
      await manager.query(
        'SELECT set_config($2, coalesce($3, current_setting($2)), true), pg_advisory_xact_lock(hashtextextended($1, 0))',
        [name, 'idle_in_transaction_session_timeout', idleMs?.toString() ?? null],
      );
      return action(new Repositories(manager));
    });
  }
}
