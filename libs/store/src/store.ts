import pg from 'pg';
import { DataSource } from 'typeorm';
import { messageOf } from '#errors';
import { poolOptions, type ConnectionLimits } from './connection.js';
import { ENTITIES } from './entities.js';
import { MIGRATIONS } from './migrations/index.js';
import { SnakeCaseColumns } from './naming.js';
import { Repositories } from './repositories/index.js';
import { verify, type Expected, type Verification } from './verify/index.js';

const DEFAULT_LIMITS = { timeoutMs: 30_000, connections: 10 };
const LEAST_IDLE_MS = 60_000;

export class Store extends Repositories {
  private constructor(readonly source: DataSource) {
    super(source.manager);
  }

  static async connect(url: string, limits: ConnectionLimits = DEFAULT_LIMITS): Promise<Store> {
    const source = new DataSource({
      type: 'postgres',
      driver: pg,
      url,
      entities: ENTITIES,
      migrations: MIGRATIONS,
      namingStrategy: new SnakeCaseColumns(),
      extra: poolOptions(limits),
      installExtensions: false,
      // An idle connection that drops is replaced on its next use.
      poolErrorHandler: () => undefined,
    });
    try {
      await source.initialize();
      // Postgres ends a transaction whose process has frozen or been cut off, so that its locks do not hold the others up.
      // It is set in each transaction because a pooler refuses it at start-up, and would share it if set for a session.
      const idleMs = Math.max(LEAST_IDLE_MS, 2 * limits.timeoutMs);
      source.subscribers.push({
        async afterTransactionStart({ queryRunner }) {
          if ((queryRunner as unknown as { transactionDepth: number }).transactionDepth === 1)
            await queryRunner.query(`SET LOCAL idle_in_transaction_session_timeout = ${idleMs}`);
        },
      });
      return new Store(source);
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
    return this.exclusively(
      'highwater migrations',
      async () => {
        const [{ exists }] = await this.source.query<{ exists: boolean }[]>(
          "SELECT to_regclass('migrations') IS NOT NULL AS exists",
        );
        const applied = exists
          ? await this.source.query<{ name: string }[]>('SELECT name FROM migrations')
          : [];
        const known: string[] = MIGRATIONS.map((Migration) => new Migration().name);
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
      },
      0,
    );
  }

  verify(expected?: Expected): Promise<Verification> {
    return this.source.transaction('REPEATABLE READ', (manager) =>
      verify(new Repositories(manager), manager, expected),
    );
  }

  /** Fails unless the database would take a write, which a standby would not. */
  async ping(): Promise<void> {
    const [{ refuses }] = await this.source.query<{ refuses: boolean }[]>(
      "SELECT current_setting('transaction_read_only')::boolean AS refuses",
    );
    if (refuses) throw new Error('it is read-only');
  }

  close(): Promise<void> {
    return this.source.destroy();
  }
}
