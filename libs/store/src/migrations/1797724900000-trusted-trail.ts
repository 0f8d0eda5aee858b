import type { MigrationInterface, QueryRunner } from 'typeorm';
import { GENESIS, entryHash, type ChainedEntry } from '../chain.js';

const NEVER_CHANGED = [
  'audit_entries',
  'datasets',
  'dataset_parts',
  'readings',
  'reading_chunks',
  'inspections',
  'results',
  'approvals',
];
const ROW_TABLES = ['policy_results', 'scenario_results'];

/** Chains the audit trail, adds roles, lineage and approvals, and makes the database refuse changes to the record. */
export class TrustedTrail1797724900000 implements MigrationInterface {
  readonly name = 'TrustedTrail1797724900000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Until now every key could do everything.
      ALTER TABLE api_keys ADD role text NOT NULL DEFAULT 'admin';
      ALTER TABLE api_keys ALTER role DROP DEFAULT;

      ALTER TABLE runs ADD sources json NOT NULL DEFAULT '[]', ADD replay_of uuid, ADD imported_from uuid;
      ALTER TABLE runs ALTER sources DROP DEFAULT;

      CREATE TABLE inspections (
        reading_id text PRIMARY KEY CONSTRAINT inspections_reading REFERENCES readings,
        account json NOT NULL
      );

      CREATE TABLE approvals (
        run_id uuid PRIMARY KEY CONSTRAINT approvals_run REFERENCES runs,
        seq bigserial CONSTRAINT approvals_seq UNIQUE,
        kind text NOT NULL,
        entity text NOT NULL,
        valuation_date text NOT NULL,
        result_hash text NOT NULL,
        approved_by text NOT NULL,
        approved_at timestamptz NOT NULL,
        supersedes uuid CONSTRAINT approvals_supersedes UNIQUE,
        reason text
      );

      ALTER TABLE audit_entries ALTER seq DROP DEFAULT, ALTER at DROP DEFAULT, ADD previous_hash text, ADD hash text;
      DROP SEQUENCE audit_entries_seq_seq;
    `);
    await this.chain(runner);
    await runner.query(`
      ALTER TABLE audit_entries ALTER previous_hash SET NOT NULL, ALTER hash SET NOT NULL;

      CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        RAISE '% on % is refused: the record cannot be changed', TG_OP, TG_TABLE_NAME;
      END $$;
      CREATE FUNCTION refuse_if_run_ended() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$ BEGIN
        IF EXISTS (SELECT FROM runs WHERE id IN (SELECT run_id FROM changed) AND finished_at IS NOT NULL) THEN
          RAISE '% on % is refused: the run has ended', TG_OP, TG_TABLE_NAME;
        END IF;
        RETURN NULL;
      END $$;

      CREATE TRIGGER keep BEFORE DELETE OR TRUNCATE OR UPDATE OF id, kind, spec, inputs, sources, engine_version, submitted_by, submitted_at
        ON runs EXECUTE FUNCTION refuse_change();
      CREATE TRIGGER keep_ended BEFORE UPDATE ON runs FOR EACH ROW WHEN (OLD.finished_at IS NOT NULL) EXECUTE FUNCTION refuse_change();
      CREATE TRIGGER keep BEFORE DELETE OR TRUNCATE OR UPDATE OF run_id, stage, basis ON stages EXECUTE FUNCTION refuse_change();
    `);
    for (const table of NEVER_CHANGED)
      await runner.query(
        `CREATE TRIGGER keep BEFORE UPDATE OR DELETE OR TRUNCATE ON ${table} EXECUTE FUNCTION refuse_change()`,
      );
    for (const table of ROW_TABLES)
      await runner.query(`
        CREATE TRIGGER keep BEFORE UPDATE OR TRUNCATE ON ${table} EXECUTE FUNCTION refuse_change();
        CREATE TRIGGER keep_whole AFTER DELETE ON ${table} REFERENCING OLD TABLE AS changed EXECUTE FUNCTION refuse_if_run_ended();
        CREATE TRIGGER keep_closed AFTER INSERT ON ${table} REFERENCING NEW TABLE AS changed EXECUTE FUNCTION refuse_if_run_ended();
      `);
  }

  /** Numbers the entries so far without gaps, and links each to the one before. */
  private async chain(runner: QueryRunner): Promise<void> {
    const entries = (await runner.query('SELECT * FROM audit_entries ORDER BY seq')) as (ChainedEntry & {
      at: Date;
    })[];
    let previousHash = GENESIS;
    for (const [index, entry] of entries.entries()) {
      const hash = entryHash({ ...entry, seq: index + 1, previousHash });
      const values = [entry.seq, index + 1, entry.at, previousHash, hash];
      await runner.query(
        'UPDATE audit_entries SET seq = $2, at = $3, previous_hash = $4, hash = $5 WHERE seq = $1',
        values,
      );
      previousHash = hash;
    }
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward: restore a backup to go back'));
  }
}
