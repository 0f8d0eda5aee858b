import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Adds the named versions of shared bases, and their approvals. Neither can be changed. */
export class SharedBases1797897900000 implements MigrationInterface {
  readonly name = 'SharedBases1797897900000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE bases (
        id uuid PRIMARY KEY,
        name text NOT NULL,
        version integer NOT NULL,
        dataset_id text NOT NULL CONSTRAINT bases_dataset REFERENCES datasets,
        note text,
        added_by text NOT NULL,
        person text,
        added_at timestamptz NOT NULL,
        CONSTRAINT bases_version UNIQUE (name, version)
      );
      CREATE TABLE basis_approvals (
        basis_id uuid PRIMARY KEY CONSTRAINT basis_approvals_basis REFERENCES bases,
        approved_by text NOT NULL,
        approved_at timestamptz NOT NULL,
        attestation json NOT NULL
      );
      CREATE TRIGGER keep BEFORE UPDATE OR DELETE OR TRUNCATE ON bases EXECUTE FUNCTION refuse_change();
      CREATE TRIGGER keep BEFORE UPDATE OR DELETE OR TRUNCATE ON basis_approvals EXECUTE FUNCTION refuse_change();
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward: restore a backup to go back'));
  }
}
