import pg from 'pg';
import { DataSource, type EntityManager } from 'typeorm';
import { messageOf } from '#errors';
import { ENTITIES, Installation } from './entities.js';
import { MIGRATIONS } from './migrations/index.js';
import { SnakeCaseColumns } from './naming.js';
import { AuditRepository } from './repositories/audit.repository.js';
import { DatasetsRepository } from './repositories/datasets.repository.js';
import { KeysRepository } from './repositories/keys.repository.js';
import { ResultsRepository } from './repositories/results.repository.js';
import { RunsRepository } from './repositories/runs.repository.js';
import { ShardsRepository } from './repositories/shards.repository.js';

/** The repositories, on the pool or inside one transaction. */
export class Repositories {
  readonly audit: AuditRepository;
  readonly datasets: DatasetsRepository;
  readonly keys: KeysRepository;
  readonly results: ResultsRepository;
  readonly runs: RunsRepository;
  readonly shards: ShardsRepository;

  constructor(private readonly manager: EntityManager) {
    this.audit = new AuditRepository(manager);
    this.datasets = new DatasetsRepository(manager);
    this.keys = new KeysRepository(manager);
    this.results = new ResultsRepository(manager);
    this.runs = new RunsRepository(manager);
    this.shards = new ShardsRepository(manager);
  }

  /** A transaction that waits for any other of the same name, in any process. Inside it, use only `tx`. */
  exclusively<T>(name: string, action: (tx: Repositories) => Promise<T>): Promise<T> {
    return this.manager.transaction(async (manager) => {
      await manager.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
      return action(new Repositories(manager));
    });
  }
}

export class Store extends Repositories {
  private constructor(readonly source: DataSource) {
    super(source.manager);
  }

  static async connect(url: string): Promise<Store> {
    const source = new DataSource({
      type: 'postgres',
      driver: pg,
      url,
      entities: ENTITIES,
      migrations: MIGRATIONS,
      namingStrategy: new SnakeCaseColumns(),
      applicationName: 'highwater',
      installExtensions: false,
      // An idle connection that drops is replaced on its next use.
      poolErrorHandler: () => undefined,
    });
    try {
      return new Store(await source.initialize());
    } catch (error) {
      throw new Error(`Cannot use the Postgres server of DATABASE_URL: ${messageOf(error)}`, {
        cause: error,
      });
    }
  }

  /**
   * Returns the names of the migrations that it applied. Without `upgrade` it only sets up an empty database: changing
   * a shared one under running workers is the operator's decision.
   */
  async migrate({ upgrade }: { upgrade: boolean }): Promise<string[]> {
    return this.exclusively('highwater migrations', async () => {
      const [{ exists }] = await this.source.query<{ exists: boolean }[]>(
        "SELECT to_regclass('migrations') IS NOT NULL AS exists",
      );
      const applied = exists
        ? await this.source.query<{ name: string }[]>('SELECT name FROM migrations')
        : [];
      const known = MIGRATIONS.map((Migration) => new Migration().name);
      const unknown = applied.find(({ name }) => !known.includes(name));
      if (unknown)
        throw new Error(
          `The database is from a later Highwater (migration ${unknown.name}). Upgrade this one`,
        );
      if (applied.length === known.length) return [];
      if (applied.length > 0 && !upgrade)
        throw new Error(
          'The database is from an earlier Highwater. Back it up, then run "highwater migrate"',
        );
      return (await this.source.runMigrations({ transaction: 'all' })).map(({ name }) => name);
    });
  }

  async installationId(): Promise<string> {
    return (await this.source.manager.find(Installation))[0].id;
  }

  close(): Promise<void> {
    return this.source.destroy();
  }
}
