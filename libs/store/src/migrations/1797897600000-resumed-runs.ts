import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Lets a failed or cancelled run go back to the queue, and the workers take turns to reconcile it. */
export class ResumedRuns1797897600000 implements MigrationInterface {
  readonly name = 'ResumedRuns1797897600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE installation ADD reconciled_at timestamptz;
      ALTER TABLE stages ADD dropped_shards integer NOT NULL DEFAULT 0, ADD dropped_work double precision NOT NULL DEFAULT 0;

      DROP TRIGGER keep_ended ON runs;
      CREATE TRIGGER keep_ended BEFORE UPDATE ON runs FOR EACH ROW
        WHEN (OLD.finished_at IS NOT NULL AND NOT (OLD.status IN ('failed', 'cancelled') AND NEW.status = 'queued'))
        EXECUTE FUNCTION refuse_change();
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward: restore a backup to go back'));
  }
}
