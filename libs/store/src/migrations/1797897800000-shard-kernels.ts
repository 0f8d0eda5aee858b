import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Records which kernels computed each shard. */
export class ShardKernels1797897800000 implements MigrationInterface {
  readonly name = 'ShardKernels1797897800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE shards ADD kernels text[]');
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations only go forward: restore a backup to go back'));
  }
}
