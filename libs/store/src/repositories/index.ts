import type { EntityManager } from 'typeorm';
import { Installation } from '../entities.js';
import { ApprovalsRepository } from './approvals.repository.js';
import { AuditRepository } from './audit.repository.js';
import { DatasetsRepository } from './datasets.repository.js';
import { KeysRepository } from './keys.repository.js';
import { ResultsRepository } from './results.repository.js';
import { RunsRepository } from './runs.repository.js';
import { ShardsRepository } from './shards.repository.js';

/** The repositories, on the pool or inside one transaction. */
export class Repositories {
  readonly approvals: ApprovalsRepository;
  readonly audit: AuditRepository;
  readonly datasets: DatasetsRepository;
  readonly keys: KeysRepository;
  readonly results: ResultsRepository;
  readonly runs: RunsRepository;
  readonly shards: ShardsRepository;

  constructor(private readonly manager: EntityManager) {
    this.approvals = new ApprovalsRepository(manager);
    this.audit = new AuditRepository(manager);
    this.datasets = new DatasetsRepository(manager);
    this.keys = new KeysRepository(manager);
    this.results = new ResultsRepository(manager);
    this.runs = new RunsRepository(manager);
    this.shards = new ShardsRepository(manager);
  }

  async installationId(): Promise<string> {
    return (await this.manager.find(Installation))[0].id;
  }

  /**
   * A transaction that waits for any other of the same name, in any process. Inside it, use only `tx`. If it stays silent
   * for `idleMs`, Postgres ends it, so that a frozen process does not hold the others up.
   */
  exclusively<T>(name: string, action: (tx: Repositories) => Promise<T>, idleMs = 0): Promise<T> {
    return this.manager.transaction(async (manager) => {
      await manager.query(
        "SELECT set_config('idle_in_transaction_session_timeout', $2, true), pg_advisory_xact_lock(hashtextextended($1, 0))",
        [name, String(idleMs)],
      );
      return action(new Repositories(manager));
    });
  }
}
