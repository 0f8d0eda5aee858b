import { generateKeyPairSync, randomBytes } from 'node:crypto';
import type { MigrationInterface, QueryRunner } from 'typeorm';

const REMOVABLE = ['dataset_parts', 'readings', 'reading_chunks', 'inspections'];
const UNLESS_AUDITED = "WHEN (current_setting('highwater.audited_removal', true) IS DISTINCT FROM 'on')";

/** Gives the installation its keys, ties API keys to people, and lets an audited erasure or archiving past the triggers. */
export class PeopleAndRemovals1797897700000 implements MigrationInterface {
  readonly name = 'PeopleAndRemovals1797897700000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE installation ADD signing_key text, ADD pseudonym_key text');
    await runner.query('UPDATE installation SET signing_key = $1, pseudonym_key = $2', [
      generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }),
      randomBytes(32).toString('hex'),
    ]);
    await runner.query(`
      ALTER TABLE installation ALTER signing_key SET NOT NULL, ALTER pseudonym_key SET NOT NULL;
      ALTER TABLE api_keys ADD person text;
      ALTER TABLE approvals ADD attestation json;

      DROP TRIGGER keep_whole ON policy_results;
      DROP TRIGGER keep_closed ON policy_results;
      CREATE TRIGGER keep_whole AFTER DELETE ON policy_results REFERENCING OLD TABLE AS changed
        ${UNLESS_AUDITED} EXECUTE FUNCTION refuse_if_run_ended();
      CREATE TRIGGER keep_closed AFTER INSERT ON policy_results REFERENCING NEW TABLE AS changed
        ${UNLESS_AUDITED} EXECUTE FUNCTION refuse_if_run_ended();
    `);
    for (const table of REMOVABLE)
      await runner.query(`
        DROP TRIGGER keep ON ${table};
        CREATE TRIGGER keep BEFORE UPDATE OR TRUNCATE ON ${table} EXECUTE FUNCTION refuse_change();
        CREATE TRIGGER keep_whole BEFORE DELETE ON ${table} ${UNLESS_AUDITED} EXECUTE FUNCTION refuse_change();
      `);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward: restore a backup to go back'));
  }
}
