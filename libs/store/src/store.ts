import pg from 'pg';
import { DataSource } from 'typeorm';
import { messageOf } from '#errors';
import type { ChainHead } from './chain.js';
import { ENTITIES } from './entities.js';
import { MIGRATIONS } from './migrations/index.js';
import { SnakeCaseColumns } from './naming.js';
import { Repositories } from './repositories/index.js';
import { verify, type Verification } from './verify/index.js';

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
    });
  }

  /** `earlier` is a head that was exported before. */
  verify(earlier?: ChainHead): Promise<Verification> {
    return this.source.transaction('REPEATABLE READ', (manager) =>
      verify(new Repositories(manager), manager, earlier),
    );
  }

  close(): Promise<void> {
    return this.source.destroy();
  }
}
