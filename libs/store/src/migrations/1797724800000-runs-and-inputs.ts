import type { MigrationInterface, QueryRunner } from 'typeorm';

export class RunsAndInputs1797724800000 implements MigrationInterface {
  readonly name = 'RunsAndInputs1797724800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE installation (id uuid PRIMARY KEY);
      INSERT INTO installation VALUES (gen_random_uuid());

      CREATE TABLE api_keys (
        id uuid PRIMARY KEY,
        name text NOT NULL,
        hash text NOT NULL CONSTRAINT api_keys_hash UNIQUE,
        created_at timestamptz NOT NULL DEFAULT now(),
        revoked_at timestamptz
      );
      CREATE UNIQUE INDEX api_keys_live_name ON api_keys (name) WHERE revoked_at IS NULL;

      CREATE TABLE datasets (
        id text PRIMARY KEY,
        seq bigserial CONSTRAINT datasets_seq UNIQUE,
        kind text NOT NULL,
        name text NOT NULL,
        size double precision NOT NULL,
        uploaded_by text NOT NULL,
        uploaded_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE TABLE dataset_parts (
        dataset_id text CONSTRAINT dataset_parts_dataset REFERENCES datasets,
        position integer,
        bytes bytea NOT NULL,
        PRIMARY KEY (dataset_id, position)
      );
      CREATE TABLE readings (
        id text PRIMARY KEY,
        dataset_id text NOT NULL CONSTRAINT readings_dataset REFERENCES datasets,
        kind text NOT NULL,
        file_name text NOT NULL,
        options json NOT NULL,
        content json NOT NULL,
        warnings json NOT NULL,
        chunk_count integer NOT NULL,
        hash text NOT NULL
      );
      CREATE TABLE reading_chunks (
        reading_id text CONSTRAINT reading_chunks_reading REFERENCES readings DEFERRABLE INITIALLY DEFERRED,
        position integer,
        bytes bytea NOT NULL,
        PRIMARY KEY (reading_id, position)
      );

      CREATE TABLE runs (
        id uuid PRIMARY KEY,
        seq bigserial CONSTRAINT runs_seq UNIQUE,
        kind text NOT NULL,
        status text NOT NULL,
        stage integer NOT NULL,
        spec json NOT NULL,
        inputs json NOT NULL,
        warnings json NOT NULL,
        engine_version text NOT NULL,
        idempotency_key text,
        submitted_by text NOT NULL,
        submitted_at timestamptz NOT NULL DEFAULT now(),
        started_at timestamptz,
        finished_at timestamptz,
        error text,
        CONSTRAINT runs_idempotency UNIQUE (submitted_by, idempotency_key)
      );
      CREATE INDEX runs_status ON runs (status, seq);
      CREATE TABLE stages (
        run_id uuid CONSTRAINT stages_run REFERENCES runs,
        stage integer,
        basis json NOT NULL,
        starts integer NOT NULL DEFAULT 0,
        failures integer NOT NULL DEFAULT 0,
        PRIMARY KEY (run_id, stage)
      );
      CREATE TABLE shards (
        run_id uuid CONSTRAINT shards_run REFERENCES runs,
        stage integer,
        position integer,
        label text NOT NULL,
        work double precision NOT NULL,
        task json NOT NULL,
        reads json NOT NULL,
        starts integer NOT NULL DEFAULT 0,
        failures integer NOT NULL DEFAULT 0,
        worker text,
        completed_at timestamptz,
        PRIMARY KEY (run_id, stage, position)
      );
      CREATE TABLE partials (
        run_id uuid CONSTRAINT partials_run REFERENCES runs,
        stage integer,
        position integer,
        bytes bytea NOT NULL,
        PRIMARY KEY (run_id, stage, position)
      );
      -- Doubles do not compress, so do not try.
      ALTER TABLE partials ALTER bytes SET STORAGE EXTERNAL;
      -- Every shard reads chunks, and unpacking them would cost more than the disk that it saves.
      ALTER TABLE reading_chunks ALTER bytes SET STORAGE EXTERNAL;

      CREATE TABLE results (
        run_id uuid PRIMARY KEY CONSTRAINT results_run REFERENCES runs,
        figures json NOT NULL,
        columns json NOT NULL,
        hash text NOT NULL
      );
      CREATE TABLE policy_results (
        run_id uuid,
        position integer,
        id text NOT NULL,
        figures double precision[] NOT NULL,
        PRIMARY KEY (run_id, position)
      );
      CREATE INDEX policy_results_policy ON policy_results (id, run_id);
      CREATE TABLE scenario_results (
        run_id uuid,
        position integer,
        id text NOT NULL,
        figures double precision[] NOT NULL,
        PRIMARY KEY (run_id, position)
      );

      CREATE TABLE audit_entries (
        seq bigserial PRIMARY KEY,
        at timestamptz NOT NULL DEFAULT now(),
        actor text NOT NULL,
        action text NOT NULL,
        subject text NOT NULL,
        details json NOT NULL
      );
      CREATE INDEX audit_entries_subject ON audit_entries (subject, seq);
    `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward: restore a backup to go back'));
  }
}
