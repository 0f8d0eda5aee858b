import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Lets a run record the package that accepted it. Earlier runs have none, and their audit entries stay as they are. */
export class RunRelease1797811200000 implements MigrationInterface {
  readonly name = 'RunRelease1797811200000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE runs ADD release json;
      CREATE TRIGGER keep_release BEFORE UPDATE OF release ON runs EXECUTE FUNCTION refuse_change();
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward: restore a backup to go back'));
  }
}
